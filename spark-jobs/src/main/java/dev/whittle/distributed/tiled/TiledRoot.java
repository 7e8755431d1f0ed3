package dev.whittle.distributed.tiled;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Field;
import dev.whittle.space.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/**
 * The root R of a posterior covariance R Rᵀ, for a basis that cannot compress its variance. Each
 * tile is a broadcast of its own, so Spark keeps on disk those for which a process has no room.
 */
public final class TiledRoot implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Targets for each sweep over the tiles: enough to hide the reading of spilled ones. */
  private static final int BLOCK = 512;

  private final TileGrid grid;
  private final List<Broadcast<Tile>> tiles = new ArrayList<>();

  private TiledRoot(TileGrid grid) {
    this.grid = grid;
  }

  static TiledRoot of(SparkSession spark, TileGrid grid, JavaRDD<Tile> tiles) {
    TiledRoot root = new TiledRoot(grid);
    grid.forEach(tiles, tile -> root.add(spark, tile));
    return root;
  }

  /** Reads what {@link #write} wrote. */
  public static TiledRoot read(SparkSession spark, int size, int side, Path folder, Totals totals) {
    TiledRoot root = new TiledRoot(TileGrid.of(spark, size, side));
    TileFiles files = TileFiles.in(spark, root.grid, folder, totals);
    for (TileGrid.Place at : root.grid.places()) {
      root.add(spark, new Tile(at.row(), at.column(), files.read(at.row(), at.column())));
    }
    return root;
  }

  private void add(SparkSession spark, Tile tile) {
    tiles.add(JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(tile));
  }

  public void write(SparkSession spark, Path folder, Totals totals) throws IOException {
    TileFiles files = TileFiles.in(spark, grid, folder, totals);
    for (Broadcast<Tile> tile : tiles) {
      files.write(tile.value());
    }
  }

  /** The rows of a tile. */
  public int side() {
    return grid.side();
  }

  /** The function φ(x)ᵀ R Rᵀ φ(x). */
  public Field variance(Basis basis) {
    return points -> {
      Matrix variances = Matrix.zeros(points.count(), 1);
      for (int from = 0; from < points.count(); from += BLOCK) {
        Matrix features =
            basis.features(points.slice(from, Math.min(points.count(), from + BLOCK)));
        Matrix projected = Matrix.zeros(features.rows(), features.columns());
        for (Broadcast<Tile> shared : tiles) {
          Tile tile = shared.value();
          grid.rowsOf(tile.column(), projected)
              .addProduct(1, tile.entries().transpose(), grid.rowsOf(tile.row(), features));
        }
        for (int i = 0; i < projected.columns(); i++) {
          variances.set(from + i, 0, projected.squaredNorm(i));
        }
      }
      return variances;
    };
  }
}
