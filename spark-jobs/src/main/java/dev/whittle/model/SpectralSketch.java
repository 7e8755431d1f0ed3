package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.distributed.Memory;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.tiled.TileGrid;
import dev.whittle.distributed.tiled.TiledEquations;
import dev.whittle.distributed.tiled.TiledGram;
import dev.whittle.space.Basis;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Sketcher;
import dev.whittle.space.Statistics;
import dev.whittle.space.Sums;
import dev.whittle.space.Totals;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * All that a reduced-rank model knows of its rows.
 *
 * @param tiles the Gram matrix of a general sketch that was too large for the statistics, whose
 *     quadratic sums are then empty
 */
record SpectralSketch(Statistics statistics, @Nullable TiledGram tiles) {
  /** The folder of the tiles, and the array that holds their side. */
  private static final String TILES = "sketch.tiles";

  /** Reads the rows in the way that suits a solver, and adds those of any earlier solution. */
  static SpectralSketch of(Rows rows, Basis basis, SolverChoice choice, Solver.Request request) {
    SparkSession spark = rows.spark();
    Optional<Sketcher> linear =
        basis.sketcher().withoutGram().filter(any -> choice == SolverChoice.DISTRIBUTED);
    Sketcher sketcher = linear.orElseGet(basis::sketcher);
    Memory.requireForTasks(spark, sketcher.accumulatorBytes(), "The pass", SolverChoice.SMALLER);
    if (linear.isEmpty()) {
      return new SpectralSketch(request.sketch(rows, sketcher), null);
    }
    Statistics all = Pass.sketch(rows, sketcher, request.progress()).summary();
    TiledGram gram;
    if (request.earlier().isPresent()) {
      double retained = request.earlier().get().retained();
      SpectralSketch old = ((SpectralSolver.Solved) request.earlier().get().solution()).sketch();
      Sums withoutGram = new Sums(new double[0], old.statistics.sums().linear());
      all = new Statistics(old.statistics.totals(), withoutGram).times(retained).plus(all);
      gram = old.gram(spark, basis).updated(retained, rows, basis);
    } else {
      gram = TiledGram.sum(rows, TileGrid.of(spark, basis.size()), basis);
    }
    request.checkTrend(all.totals());
    return new SpectralSketch(all, gram);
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
        "set " + SolverChoice.SETTING + " to distributed");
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
            basis.sketcher().blocks(statistics.sums().quadratic()));
  }

  void store(NamedArrays arrays, Path folder) {
    statistics.sums().store(arrays);
    if (tiles != null) {
      arrays.put(TILES, tiles.grid().side());
      tiles.write(new Path(folder, TILES), statistics.totals());
    }
  }

  static SpectralSketch restore(
      SparkSession spark, Basis basis, Totals totals, NamedArrays arrays, Path folder) {
    return new SpectralSketch(
        new Statistics(totals, Sums.restore(arrays)),
        arrays.has(TILES)
            ? TiledGram.read(
                spark, basis.size(), (int) arrays.get(TILES)[0], new Path(folder, TILES), totals)
            : null);
  }
}
