package dev.whittle.distributed.tiled;

import dev.whittle.BadInputException;
import dev.whittle.io.ArrayFile;
import dev.whittle.io.Locations;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A folder with an {@link ArrayFile} for each tile, which any process can read or write. */
record TileFiles(TileGrid grid, Path folder, SerializableConfiguration hadoop)
    implements Serializable {
  private static final String ENTRIES = "entries";

  static TileFiles in(SparkSession spark, TileGrid grid, Path folder) {
    return new TileFiles(
        grid, folder, new SerializableConfiguration(spark.sparkContext().hadoopConfiguration()));
  }

  /** A task that runs again replaces what its first attempt left. */
  void write(Tile tile) throws IOException {
    Path path = path(tile.row(), tile.column());
    NamedArrays arrays = new NamedArrays();
    arrays.put(ENTRIES, tile.entries().toArray());
    path.getFileSystem(hadoop.value()).delete(path, false);
    ArrayFile.write(arrays, path, hadoop.value());
  }

  Matrix read(int row, int column) {
    Path path = path(row, column);
    Matrix entries = ArrayFile.read(path, hadoop.value()).matrix(ENTRIES, grid.length(row));
    if (entries.columns() != grid.length(column)) {
      throw new BadInputException(
          "%s is a tile of another model. Copy the model again.", Locations.show(path));
    }
    return entries;
  }

  private Path path(int row, int column) {
    return new Path(folder, row + "-" + column + ".parquet");
  }
}
