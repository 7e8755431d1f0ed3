package dev.whittle.solver.local;

import dev.whittle.distributed.Parcel;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.io.Failures;
import dev.whittle.space.Embedding;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Picks, on the executors, the cells that the driver learns from. A thin sample of all cells speaks
 * for the large scales, and whole patches for the fine ones. The likelihood of any subset is a true
 * one, so long as the choice does not look at the values.
 */
final class CellSample {
  /** The cells of the thin sample, and as many again in patches. */
  private static final int HALF = 100_000;

  private static final int CELLS_PER_PATCH = 1000;
  private static final int FOR_EACH_COVARIATE = 3;

  private CellSample() {}

  /**
   * A sample of some blocks.
   *
   * @param overview the same rows in coarser cells
   * @param rows how many entries the blocks have
   * @param side that of the cubes to average the sample in
   */
  static CellSketch of(
      Embedding embedding,
      JavaRDD<Parcel<CellTable>> blocks,
      CellSketch overview,
      double rows,
      double side) {
    double[] shifts = overview.totals().shifts();
    double places = rows;
    while (true) {
      double share = Math.min(1, HALF / places);
      double patch =
          Math.min(
              1,
              overview.side()
                  * Math.pow(
                      CELLS_PER_PATCH * overview.count() / places, 1.0 / embedding.dimension()));
      CellSketch sample =
          sketch(
              embedding,
              blocks.map(
                  table -> new Parcel<>(chosen(embedding, table.open(), share, side, patch))),
              5 * HALF,
              side,
              shifts);
      // Rows that repeat their places give fewer cells than were meant.
      if (share == 1 || sample.count() > HALF / 2) {
        return sample;
      }
      places *= Math.max(1, sample.count()) / (2.0 * HALF);
    }
  }

  private static CellTable chosen(
      Embedding embedding, CellTable table, double share, double side, double patch) {
    long[] cells = CellSketch.cubeHashes(embedding, side, table.points());
    long[] patches = CellSketch.cubeHashes(embedding, patch, table.points());
    // A rare level of a covariate must not be missed.
    Set<Integer> rare = new HashSet<>();
    for (int c = 1; c < table.means().dimension() - 1; c++) {
      int channel = c;
      IntStream.range(0, table.count())
          .filter(i -> table.means().get(i, channel) != 0)
          .limit(FOR_EACH_COVARIATE)
          .forEach(rare::add);
    }
    return table.where(
        i ->
            isAmong(cells[i], share)
                || isAmong(patches[i], share)
                || (!rare.isEmpty() && rare.contains(i)));
  }

  /** Whether a hash is among a share of all. */
  static boolean isAmong(long hash, double share) {
    return uniform(hash) < share;
  }

  /** A hash as a number from 0 up to 1. */
  static double uniform(long hash) {
    return (hash >>> 11) * 0x1p-53;
  }

  /** All of some blocks on the driver, in at most this many cells. */
  static CellSketch sketch(
      Embedding embedding,
      JavaRDD<Parcel<CellTable>> blocks,
      int limit,
      double side,
      double[] shifts) {
    CellTable none = CellTable.empty(embedding, shifts.length);
    JavaRDD<Parcel<CellSketch>> parts =
        blocks.mapPartitions(
            own -> {
              CellSketch sketch = new CellSketch(embedding, limit, side).add(none, shifts);
              own.forEachRemaining(table -> sketch.add(table.open(), shifts));
              return List.of(new Parcel<>(sketch)).iterator();
            });
    return Failures.unwrapping(
            () -> parts.treeReduce((a, b) -> new Parcel<>(a.open().plus(b.open()))))
        .open();
  }
}
