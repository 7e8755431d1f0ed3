package dev.whittle.distributed.tiled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.benchmark.Benchmarks;
import dev.whittle.benchmark.Race;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.UpperTriangle;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** The tiled Cholesky against one {@code dpotrf} on the same cores. */
public final class CholeskyBenchmark {
  private CholeskyBenchmark() {}

  /** A synthetic matrix that is diagonally dominant, and whose entries do not compress. */
  private static Matrix block(int size, int row, int column, int height, int width) {
    SplittableRandom random = new SplittableRandom((long) row * size + column);
    return Matrix.tabulate(
        height, width, (i, j) -> row + i == column + j ? size : random.nextDouble() - 0.5);
  }

  /** The arguments are the size (default 10,000) and the side of a tile. */
  public static void run(SparkSession spark, List<String> arguments) throws Exception {
    int size = arguments.isEmpty() ? 10_000 : Integer.parseInt(arguments.get(0));
    TileGrid grid =
        arguments.size() > 1
            ? TileGrid.of(spark, size, Integer.parseInt(arguments.get(1)))
            : TileGrid.of(spark, size);
    double operations = Math.pow(size, 3) / 3e9;
    Benchmarks.print("%,d rows, tiles of %d, %d partitions", size, grid.side(), grid.partitions());
    double[] logDeterminant = new double[1];
    double[] seconds =
        new Race()
            .enter("one dpotrf", () -> dense(grid, logDeterminant))
            .enter(
                "tiles", () -> tiled(spark, grid, TiledCholesky.Result.FACTOR, logDeterminant[0]))
            .enter(
                "tiles, with the inverse",
                () -> tiled(spark, grid, TiledCholesky.Result.INVERSE, logDeterminant[0]))
            .run();
    Benchmarks.print(
        "dpotrf reaches %.1f GFLOP/s. The tiles reach %.0f%% of that, and %.0f%% with the inverse.",
        operations / seconds[0], 100 * seconds[0] / seconds[1], 200 * seconds[0] / seconds[2]);
  }

  private static Matrix tile(TileGrid grid, int i, int j) {
    return block(grid.size(), grid.start(i), grid.start(j), grid.length(i), grid.length(j));
  }

  private static double dense(TileGrid grid, double[] logDeterminant) {
    Matrix whole = Matrix.zeros(grid.size(), grid.size());
    for (TileGrid.Place at : grid.places()) {
      grid.rowsOf(at.row(), whole)
          .columnRange(grid.start(at.column()), grid.length(at.column()))
          .copyFrom(tile(grid, at.row(), at.column()));
    }
    return Benchmarks.seconds(
        1,
        () ->
            logDeterminant[0] =
                Netlib.onAllCores(() -> UpperTriangle.cholesky(whole)).logDeterminant());
  }

  private static double tiled(
      SparkSession spark, TileGrid grid, TiledCholesky.Result result, double expected) {
    JavaRDD<Tile> tiles =
        grid.generate(spark, (i, j) -> tile(grid, i, j)).persist(StorageLevel.MEMORY_AND_DISK());
    tiles.count();
    return Benchmarks.seconds(
        1,
        () -> {
          TiledCholesky swept = TiledCholesky.of(spark, grid, tiles, result, Progress.SILENT);
          swept.tiles().unpersist(false);
          assertThat(swept.logDeterminant()).isCloseTo(expected, within(1e-7));
        });
  }
}
