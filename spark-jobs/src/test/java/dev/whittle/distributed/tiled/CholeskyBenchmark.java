package dev.whittle.distributed.tiled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.benchmark.Benchmarks;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.UpperTriangle;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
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
  public static void run(SparkSession spark, List<String> arguments) {
    int size = arguments.isEmpty() ? 10_000 : Integer.parseInt(arguments.get(0));
    TileGrid grid =
        arguments.size() > 1
            ? TileGrid.of(spark, size, Integer.parseInt(arguments.get(1)))
            : TileGrid.of(spark, size);
    double operations = Math.pow(size, 3) / 3e9;
    Benchmarks.print(
        "%,d rows, tiles of %d, %d partitions; best of 3", size, grid.side(), grid.partitions());
    double[] logDeterminant = new double[1];
    double dense = operations / best(() -> dense(grid, logDeterminant));
    Benchmarks.print("one dpotrf                   %5.1f GFLOP/s", dense);
    double factor =
        operations / best(() -> tiled(spark, grid, TiledCholesky.Result.FACTOR, logDeterminant[0]));
    Benchmarks.print(
        "tiled Cholesky               %5.1f GFLOP/s, %.0f%%", factor, 100 * factor / dense);
    double both =
        2
            * operations
            / best(() -> tiled(spark, grid, TiledCholesky.Result.INVERSE, logDeterminant[0]));
    Benchmarks.print(
        "tiled Cholesky with inverse  %5.1f GFLOP/s, %.0f%%", both, 100 * both / dense);
  }

  private static double best(DoubleSupplier seconds) {
    return DoubleStream.generate(seconds).limit(3).min().orElseThrow();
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
