package dev.whittle.distributed.tiled;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Totals;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * A folder with an {@link ArrayFile} for each tile, which any process can read or write.
 *
 * @param stamp tells this model's tiles from those of one that replaces it while it is open
 */
record TileFiles(TileGrid grid, Path folder, double[] stamp, SerializableConfiguration hadoop)
    implements Serializable {
  private static final String ENTRIES = "entries";
  private static final String STAMP = "stamp";

  static TileFiles in(SparkSession spark, TileGrid grid, Path folder, Totals totals) {
    return new TileFiles(
        grid,
        folder,
        totals.moments().toArray(),
        new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()));
  }

  void write(Tile tile) {
    NamedArrays arrays = new NamedArrays();
    arrays.put(STAMP, stamp);
    arrays.put(ENTRIES, tile.entries().toArray());
    ArrayFile.writeFromTask(arrays, path(tile.row(), tile.column()), hadoop.value());
  }

  Matrix read(int row, int column) {
    Path path = path(row, column);
    NamedArrays arrays = ArrayFile.read(path, hadoop.value());
    Matrix entries = arrays.matrix(ENTRIES, grid.length(row));
    if (entries.columns() != grid.length(column) || !Arrays.equals(arrays.get(STAMP), stamp)) {
      throw new BadInputException(
          "%s is a tile of another model. If the model was replaced during this run, run again.",
          Locations.show(path));
    }
    return entries;
  }

  private Path path(int row, int column) {
    return new Path(folder, row + "-" + column + ".parquet");
  }
}
