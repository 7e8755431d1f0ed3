package dev.whittle.distributed.tiled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TiledCholeskyTest {
  private static Matrix positiveDefinite(int size) {
    SplittableRandom random = new SplittableRandom(size);
    Matrix root = Matrix.tabulate(size, size + 3, (i, j) -> random.nextGaussian());
    return root.times(root.transpose());
  }

  private static TiledCholesky sweep(TileGrid grid, Matrix whole, TiledCholesky.Result result) {
    SparkSession spark = Fixtures.spark();
    JavaRDD<Tile> tiles = grid.generate(spark, (i, j) -> block(grid, whole, i, j));
    return TiledCholesky.of(spark, grid, tiles, result, Progress.SILENT);
  }

  private static Matrix block(TileGrid grid, Matrix whole, int i, int j) {
    return grid.rowsOf(i, whole).columnRange(grid.start(j), grid.length(j)).copy();
  }

  private static void assertSwept(
      List<Tile> tiles, TileGrid grid, Matrix whole, TiledCholesky.Result result) {
    UpperTriangle factor = UpperTriangle.cholesky(whole.copy());
    Matrix expected =
        (result == TiledCholesky.Result.INVERSE ? factor.invert() : factor).toMatrix();
    assertThat(tiles)
        .hasSize(grid.tiles())
        .allSatisfy(
            tile ->
                assertThat(tile.entries().toArray())
                    .containsExactly(
                        block(grid, expected, tile.row(), tile.column()).toArray(), within(1e-11)));
  }

  @ParameterizedTest
  @CsvSource({"1, 4, 1, 1", "8, 4, 1, 2", "17, 4, 2, 3", "13, 3, 2, 2"})
  void matchesLapackOnAnyGrid(int size, int side, int down, int across) {
    TileGrid grid = new TileGrid(size, side, down, across);
    Matrix whole = positiveDefinite(size);
    for (TiledCholesky.Result result : TiledCholesky.Result.values()) {
      UpperTriangle factor = UpperTriangle.cholesky(whole.copy());
      TiledCholesky swept = sweep(grid, whole, result);
      assertThat(swept.logDeterminant()).isCloseTo(factor.logDeterminant(), within(1e-11));
      assertSwept(swept.tiles().collect(), grid, whole, result);
      assertThat(swept.tiles().toDebugString().lines().count()).as("lineage").isLessThan(5);
      swept.tiles().unpersist();
    }
  }

  /**
   * Each task stops at a random tile, and its next attempt has the tiles themselves or fetches
   * them.
   */
  @ParameterizedTest
  @EnumSource(TiledCholesky.Result.class)
  void givesTheSameWhenTasksRunAgain(TiledCholesky.Result result) {
    TileGrid grid = new TileGrid(17, 3, 1, 1);
    Matrix whole = positiveDefinite(17);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 10; trial++) {
      List<Tile> tiles =
          grid.places().stream()
              .map(at -> new Tile(at.row(), at.column(), block(grid, whole, at.row(), at.column())))
              .toList();
      for (int k = 0; k < grid.count(); k++) {
        Matrix corner = tiles.get(TileGrid.number(k, k)).entries().copy();
        SweepStep step = new SweepStep(grid, k, UpperTriangle.cholesky(corner), result);
        attempt(step, tiles, random.nextInt(tiles.size() + 1));
        tiles =
            attempt(
                step,
                random.nextBoolean()
                    ? tiles
                    : tiles.stream().map(SerializationUtils::clone).toList(),
                tiles.size());
      }
      assertSwept(tiles, grid, whole, result);
    }
  }

  private static List<Tile> attempt(SweepStep step, List<Tile> tiles, int count) {
    List<Tile> panel = new ArrayList<>();
    tiles.forEach(tile -> step.finish(tile).forEachRemaining(panel::add));
    Iterator<Tile> next = step.update(tiles.iterator(), panel.iterator());
    return Stream.generate(next::next).limit(count).toList();
  }

  @Test
  void refusesATileThatAFailedTaskLeftHalfDone() {
    Tile tile = new Tile(2, 2, Matrix.zeros(2, 2));
    assertThatThrownBy(() -> tile.advanced(1, entries -> entries.set(9, 9, 1)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> tile.advanced(1, entries -> entries.set(0, 0, 1)))
        .hasMessageContaining("halfway");
  }

  @Test
  void refusesAnIndefiniteMatrixAndKeepsNothing() {
    Matrix whole = positiveDefinite(9);
    whole.set(7, 7, -1);
    JavaSparkContext context = JavaSparkContext.fromSparkContext(Fixtures.spark().sparkContext());
    Set<Integer> before = Set.copyOf(context.getPersistentRDDs().keySet());
    assertThatThrownBy(() -> sweep(new TileGrid(9, 3, 1, 2), whole, TiledCholesky.Result.INVERSE))
        .isInstanceOf(NotPositiveDefiniteException.class);
    assertThat(context.getPersistentRDDs().keySet()).isSubsetOf(before);
  }

  @Test
  void factorsAgainWhenTilesAreLost() {
    SparkSession spark = Fixtures.spark();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Matrix whole = positiveDefinite(10);
    Set<Integer> before = Set.copyOf(context.getPersistentRDDs().keySet());
    List<String> said = new ArrayList<>();
    TiledFactor factor =
        new TiledFactor(
            TiledGram.of(
                spark,
                new TileGrid(10, 4, 1, 2),
                (i, j, height, width) -> whole.block(i, j, height, width)),
            DoubleStream.generate(() -> 1).limit(10).toArray(),
            (level, message) -> said.add(message));
    double[] expected = factor.inverseDiagonal();
    context.getPersistentRDDs().entrySet().stream()
        .filter(entry -> !before.contains(entry.getKey()))
        .toList()
        .forEach(entry -> entry.getValue().unpersist(true));
    assertThat(factor.inverseDiagonal()).containsExactly(expected, within(1e-14));
    assertThat(said).anyMatch(message -> message.contains("Factoring again"));
    factor.release();
  }
}
