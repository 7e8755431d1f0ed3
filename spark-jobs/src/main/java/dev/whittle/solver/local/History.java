package dev.whittle.solver.local;

import dev.whittle.Progress;
import dev.whittle.distributed.Parcel;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.CellTable;
import dev.whittle.io.Failures;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * Keeps a sparse field with time from growing with its history, by leaving out old cells. Leaving
 * out, unlike averaging, can never make the model surer than it should be.
 *
 * <p>A cell's age counts from the latest cell around it, so a place that was last seen long ago
 * keeps what it has. The cells of least age · √u are kept, where u is uniform and fixed for each
 * cell. So all recent cells stay, and older ones thin out as 1 / age².
 *
 * @param side that of the cubes of space in which ages count
 * @param latest the latest time in each of those, by its hash
 */
record History(Embedding embedding, double side, Map<Long, Double> latest) implements Serializable {
  /** A model may grow to this many cells, unless the driver cannot solve as many. */
  private static final int FEWEST_KEPT = 200_000;

  /** Ages count within cubes that keep about this many cells each. */
  private static final int CELLS_PER_CUBE = 16;

  private static final int MOST_CUBES = 100_000;

  private static final int DIGIT = 16;

  /**
   * Some earlier cells, less as many as some fresh ones would add beyond the model's size, or
   * beyond twice their own.
   */
  static CellSet makeRoom(
      SparkSession spark, Embedding embedding, CellSet earlier, CellSet fresh, Progress progress) {
    long joining = fresh.side() > earlier.side() ? (long) fresh.totals().rows() : fresh.count();
    long size = Math.max(earlier.count(), Math.min(FEWEST_KEPT, Sizes.of(spark).whole()));
    long room = Math.max(joining, size - joining);
    if (earlier.count() <= room) {
      return earlier;
    }
    CellSet kept = Failures.unwrapping(() -> thinned(spark, embedding, earlier, room));
    progress.warn(
        "So as not to grow, the model leaves out %,d of its %,d earlier cells, the oldest first."
            + " Its sd in the past allows for that. To keep them all, give --keep-history.",
        earlier.count() - kept.count(), earlier.count());
    return kept;
  }

  private static CellSet thinned(
      SparkSession spark, Embedding embedding, CellSet cells, long room) {
    JavaRDD<Parcel<CellTable>> blocks = cells.blocks(spark);
    History history = of(embedding, blocks, cells, room);
    int bound = history.leastLeftOut(blocks, room);
    JavaRDD<Parcel<CellTable>> kept =
        blocks.map(
            block -> {
              CellTable table = block.open();
              int[] ranks = history.ranks(table);
              return new Parcel<>(table.where(cell -> ranks[cell] < bound));
            });
    SpreadCells spread =
        SpreadCells.average(embedding, kept, cells.side(), (double) room, cells.totals());
    Totals totals =
        cells
            .totals()
            .keeping(
                (double) cells.count(),
                moments(blocks),
                (double) spread.count(),
                moments(spread.cells()));
    CellSet left =
        new SpreadCells(embedding, spread.cells(), spread.side(), spread.count(), totals);
    if (cells instanceof CellSet.Held held) {
      left = new CellSet.Held(embedding, left.overview(held.sketch().limit()));
      spread.cells().unpersist();
    }
    return left;
  }

  private static Matrix moments(JavaRDD<Parcel<CellTable>> blocks) {
    return blocks.map(block -> block.open().moments()).reduce(Matrix::plus);
  }

  private static History of(
      Embedding embedding, JavaRDD<Parcel<CellTable>> blocks, CellSet cells, long room) {
    double side =
        CellSample.sketch(
                embedding,
                blocks.map(block -> new Parcel<>(timeless(block.open()))),
                (int) Math.min(MOST_CUBES, room / CELLS_PER_CUBE),
                cells.side(),
                cells.totals().shifts())
            .side();
    Map<Long, Double> latest =
        blocks
            .flatMapToPair(
                block -> {
                  CellTable table = block.open();
                  long[] cubes = cubes(embedding, side, table);
                  return IntStream.range(0, cubes.length)
                      .mapToObj(cell -> new Tuple2<>(cubes[cell], time(table, cell)))
                      .iterator();
                })
            .reduceByKeyLocally(Math::max);
    return new History(embedding, side, new HashMap<>(latest));
  }

  private static double time(CellTable table, int cell) {
    return table.points().get(cell, table.points().dimension() - 1);
  }

  private static CellTable timeless(CellTable table) {
    int width = table.points().dimension();
    double[] coordinates = table.points().coordinates().clone();
    for (int at = width - 1; at < coordinates.length; at += width) {
      coordinates[at] = 0;
    }
    return new CellTable(new Points(width, coordinates), table.weights(), table.means());
  }

  private static long[] cubes(Embedding embedding, double side, CellTable table) {
    return CellSketch.cubeHashes(embedding, side, timeless(table).points());
  }

  /** Numbers that order the cells as age · √u does: the bits of that as a float. */
  private int[] ranks(CellTable table) {
    long[] cubes = cubes(embedding, side, table);
    double instant =
        CellSketch.FINEST_SIDE
            * embedding.coordinates().get(table.points().dimension() - 1).extent();
    return IntStream.range(0, cubes.length)
        .map(
            cell -> {
              double age =
                  Objects.requireNonNull(latest.get(cubes[cell])) - time(table, cell) + instant;
              return Float.floatToIntBits(
                  (float) (age * Math.sqrt(CellSample.uniform(table.points().hash(cell)))));
            })
        .toArray();
  }

  /** The highest rank below which some number of cells lie at most, found a digit at a time. */
  private int leastLeftOut(JavaRDD<Parcel<CellTable>> blocks, long room) {
    int bound = 0;
    long left = room;
    for (int shift : new int[] {DIGIT, 0}) {
      int from = bound;
      long[] counts =
          blocks
              .map(
                  block -> {
                    long[] own = new long[1 << DIGIT];
                    Arrays.stream(ranks(block.open()))
                        .map(rank -> (rank - from) >> shift)
                        .filter(digit -> digit >= 0 && digit < own.length)
                        .forEach(digit -> own[digit]++);
                    return own;
                  })
              .reduce((a, b) -> IntStream.range(0, a.length).mapToLong(k -> a[k] + b[k]).toArray());
      for (int digit = 0; counts[digit] <= left; digit++) {
        left -= counts[digit];
        bound += 1 << shift;
      }
    }
    return bound;
  }
}
