package dev.whittle.solver;

import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.tiled.TileGrid;
import dev.whittle.distributed.tiled.TiledEquations;
import dev.whittle.distributed.tiled.TiledGram;
import dev.whittle.space.Basis;
import dev.whittle.space.Mergeable;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Sums;
import dev.whittle.space.Totals;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * All that a reduced-rank model knows of its rows.
 *
 * @param tiles the Gram matrix of a general sketch that was too large for the statistics, whose
 *     quadratic sums are then empty
 */
record SpectralSketch(Statistics statistics, @Nullable TiledGram tiles)
    implements Mergeable<SpectralSketch> {
  /** The folder of the tiles, and the array that holds their side. */
  private static final String TILES = "sketch.tiles";

  /** Sums the Gram matrix in tiles, and the rest with a sketcher that leaves it out. */
  static SpectralSketch tiled(
      Rows rows,
      Basis basis,
      Sketcher linear,
      Optional<Solver.Earlier<SpectralSketch>> earlier,
      Progress progress) {
    SparkSession spark = rows.spark();
    Memory.requireForTasks(spark, linear.accumulatorBytes(), "The pass", SolverPlacement.SMALLER);
    Statistics fresh = Pass.sketch(rows, linear, progress).summary();
    if (earlier.isEmpty()) {
      return new SpectralSketch(
          fresh, TiledGram.sum(rows, TileGrid.of(spark, basis.size()), basis));
    }
    double retained = earlier.get().retention().share();
    SpectralSketch old = earlier.get().solution().sketch();
    Sums withoutGram = new Sums(new double[0], old.statistics.sums().linear());
    return new SpectralSketch(
        new Statistics(old.totals(), withoutGram).times(retained).plus(fresh),
        old.gram(spark, basis).updated(retained, rows, basis));
  }

  @Override
  public Totals totals() {
    return statistics.totals();
  }

  @Override
  public SpectralSketch plus(SpectralSketch other) {
    return new SpectralSketch(whole().plus(other.whole()), null);
  }

  @Override
  public SpectralSketch times(double share) {
    return new SpectralSketch(whole().times(share), null);
  }

  /** The statistics with nothing left out, which the driver must have room for. */
  Statistics whole() {
    if (tiles == null) {
      return statistics;
    }
    int size = tiles.grid().size();
    Memory.requireOnDriver(
        0.5 * Double.BYTES * size * size,
        "This model's sketch",
        "set " + SolverPlacement.SETTING + " to distributed");
    return new Statistics(
        statistics.totals(), new Sums(tiles.gather(size).packed(), statistics.sums().linear()));
  }

  TiledEquations distributed(SparkSession spark, Basis basis, Progress progress) {
    return new TiledEquations(basis, gram(spark, basis), statistics, progress);
  }

  private TiledGram gram(SparkSession spark, Basis basis) {
    return tiles != null
        ? tiles
        : TiledGram.of(
            spark,
            TileGrid.of(spark, basis.size()),
            basis.sketcher(),
            statistics.sums().quadratic());
  }

  void store(NamedArrays arrays, Path folder) {
    statistics.sums().store(arrays);
    if (tiles != null) {
      arrays.put(TILES, tiles.grid().side());
      tiles.write(new Path(folder, TILES), statistics.totals());
    }
  }

  static SpectralSketch restore(
      Supplier<SparkSession> spark, Basis basis, Totals totals, NamedArrays arrays, Path folder) {
    return new SpectralSketch(
        new Statistics(totals, Sums.restore(arrays)),
        arrays.has(TILES)
            ? TiledGram.read(
                spark.get(),
                basis.size(),
                (int) arrays.get(TILES)[0],
                new Path(folder, TILES),
                totals)
            : null);
  }
}
