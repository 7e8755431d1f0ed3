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

  /** Reads the rows in the way that suits a solver. */
  static SpectralSketch of(Rows rows, Basis basis, Placement placement, Progress progress) {
    Optional<Sketcher> linear =
        basis.sketcher().withoutGram().filter(any -> placement == Placement.DISTRIBUTED);
    Sketcher sketcher = linear.orElseGet(basis::sketcher);
    Memory.requireForTasks(
        rows.spark(), sketcher.accumulatorBytes(), "The pass", Placement.SMALLER);
    return new SpectralSketch(
        Pass.sketch(rows, sketcher, progress).summary(),
        linear.isEmpty()
            ? null
            : TiledGram.sum(rows, TileGrid.of(rows.spark(), basis.size()), basis));
  }

  /** The statistics with nothing left out, which the driver must have room for. */
  Statistics whole() {
    if (tiles == null) {
      return statistics;
    }
    int size = tiles.grid().size();
    Memory.requireOnDriver(
        0.5 * Double.BYTES * size * size, "This model's sketch", "fit all the rows again");
    return new Statistics(
        statistics.totals(), new Sums(tiles.gather(size).packed(), statistics.sums().linear()));
  }

  TiledEquations distributed(SparkSession spark, Basis basis, Progress progress) {
    TiledGram gram =
        tiles != null
            ? tiles
            : TiledGram.of(
                spark,
                TileGrid.of(spark, basis.size()),
                basis.sketcher().blocks(statistics.sums().quadratic()));
    return new TiledEquations(basis, gram, statistics, progress);
  }

  void store(NamedArrays arrays, Path folder) {
    statistics.sums().store(arrays);
    if (tiles != null) {
      arrays.put(TILES, tiles.grid().side());
      tiles.write(new Path(folder, TILES));
    }
  }

  static SpectralSketch restore(
      SparkSession spark, Basis basis, Totals totals, NamedArrays arrays, Path folder) {
    return new SpectralSketch(
        new Statistics(totals, Sums.restore(arrays)),
        arrays.has(TILES)
            ? TiledGram.read(
                spark, basis.size(), (int) arrays.get(TILES)[0], new Path(folder, TILES))
            : null);
  }
}
