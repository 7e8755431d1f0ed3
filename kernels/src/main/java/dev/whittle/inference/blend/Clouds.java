package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * Finds cloud in a platform's cells. Cloud comes in patches, so a cloudy cell agrees with its
 * neighbours. It shows as a long cold tail of the departures from the first guess, in which the
 * cells are also rough. A real eddy may be as cold, but it is smooth.
 */
final class Clouds {
  /**
   * A cell is cold beyond this many sds below the commonest departure. The sd is that of the warm
   * side.
   */
  private static final double COLD = 2.5;

  /**
   * It is rough if its neighbours miss it by this many sds, and ragged if that is also this share
   * of its departure.
   */
  private static final double ROUGH_SDS = 3;

  private static final double RAGGED_SHARE = 0.1;

  /** A platform has cloud if this share of its cold cells are ragged. */
  private static final double CLOUDY = 0.15;

  /**
   * Cloud is looked for only where this share of the cells are cold, and this many times as many as
   * are warm.
   */
  private static final double TAIL = 0.02;

  private static final double LOPSIDED = 4;

  /**
   * They are judged in compact blocks of this many. Its cold cells are then cloud, except in a
   * block of which under this share is rough.
   */
  private static final int BLOCK = 4096;

  private static final double SMOOTH_BLOCK = 0.05;

  /** A cell is at a cloud's edge if this many of its nearest few are cloud. */
  private static final int EDGE = 5;

  private static final int NEAREST = 24;
  private static final int FEWEST_CELLS = 500;
  private static final double MEDIAN_SDS = 0.6745;

  private final PooledField field;
  private final int[] cells;
  private final double[] departures;
  private final int[] cold;

  /** Looks at the departures of one platform's cells. */
  Clouds(PooledField field, int[] cells) {
    this.field = field;
    this.cells = cells;
    double mode = mode(Arrays.stream(cells).mapToDouble(field::residual).sorted().toArray());
    departures = Arrays.stream(cells).mapToDouble(i -> field.residual(i) - mode).toArray();
    double limit =
        COLD * Sample.median(where(departure -> departure > 0), k -> departures[k]) / MEDIAN_SDS;
    int[] tail = where(departure -> departure < -limit);
    boolean lopsided =
        cells.length >= FEWEST_CELLS
            && tail.length > TAIL * cells.length
            && tail.length > LOPSIDED * where(departure -> departure > limit).length;
    cold = lopsided ? Arrays.stream(tail).map(k -> cells[k]).toArray() : new int[0];
  }

  private int[] where(DoublePredicate test) {
    return IntStream.range(0, cells.length).filter(k -> test.test(departures[k])).toArray();
  }

  /** The middle of the densest half of the densest half, and so on. */
  private static double mode(double[] sorted) {
    int from = 0;
    int length = sorted.length;
    while (length > Math.max(2, sorted.length / 8)) {
      int half = length / 2;
      from =
          IntStream.rangeClosed(from, from + length - half)
              .boxed()
              .min(Comparator.comparingDouble(k -> sorted[k + half - 1] - sorted[k]))
              .orElseThrow();
      length = half;
    }
    return length == 0 ? 0 : sorted[from + length / 2];
  }

  /** The cells that may be cloud, and that the kernel should not be learnt from. */
  int[] suspects() {
    return cold;
  }

  /**
   * The cells that are cloud, or at its edge, under a kernel that was learnt without the suspects.
   */
  int[] find() {
    if (cold.length == 0) {
      return cold;
    }
    Points points = field.sample.points();
    PooledField.Surprises surprises = field.predict(cold, cells);
    if (Sample.mean(surprises.positions(), k -> isRagged(surprises, k) ? 1 : 0) < CLOUDY) {
      return new int[0];
    }
    CellTree blocks = new CellTree(points.select(cold), field.kernel().metric());
    BitSet cloud = new BitSet();
    int count = Math.max(1, cold.length / BLOCK);
    for (long b = 0; b < count; b++) {
      int[] block =
          IntStream.range((int) (b * cold.length / count), (int) ((b + 1) * cold.length / count))
              .map(blocks::inOrder)
              .toArray();
      if (Sample.mean(block, k -> isRough(surprises, k) ? 1 : 0) >= SMOOTH_BLOCK) {
        Arrays.stream(block).forEach(k -> cloud.set(cold[k]));
      }
    }
    CellTree tree = new CellTree(points.select(cells), field.kernel().metric());
    return Arrays.stream(cells)
        .parallel()
        .filter(i -> cloud.get(i) || isAtEdge(tree, cloud, i))
        .toArray();
  }

  private boolean isRough(PooledField.Surprises surprises, int k) {
    return Math.abs(surprises.residuals()[k])
        > ROUGH_SDS * Math.sqrt(surprises.variances()[k] + field.noise(cold[k]));
  }

  private boolean isRagged(PooledField.Surprises surprises, int k) {
    return isRough(surprises, k)
        && Math.abs(surprises.residuals()[k])
            > -RAGGED_SHARE * departures[Arrays.binarySearch(cells, cold[k])];
  }

  private boolean isAtEdge(CellTree tree, BitSet cloud, int cell) {
    Nearest nearest = new Nearest(NEAREST);
    tree.search(field.sample.points(), cell, CellTree.Filter.before(cells.length), nearest);
    return IntStream.range(0, nearest.count())
            .filter(rank -> cloud.get(cells[nearest.cell(rank)]))
            .count()
        >= EDGE;
  }
}
