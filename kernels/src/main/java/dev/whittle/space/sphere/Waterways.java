package dev.whittle.space.sphere;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds whether water joins two places without a long way round. An island or a cape then divides
 * nothing at scales above its own, while an isthmus does at every scale. Immutable.
 */
final class Waterways {
  /**
   * The way may pass through places whose distances from its two ends sum to this many times the
   * ends' own.
   */
  private static final double DETOUR = 2;

  /** The search takes the widest blocks of which this many fit between the ends. */
  private static final double BLOCKS_BETWEEN = 4;

  /**
   * A body of water is a pocket if its blocks cover less than this many steradians, a square of 190
   * km on the Earth.
   */
  private static final double POCKET = 0.03 * 0.03;

  private final Graticule pixels;
  private final PoolLabels labels;
  private final List<Pools> levels = new ArrayList<>();
  private final List<int[]> parents = new ArrayList<>();

  Waterways(LandRaster raster, Graticule pixels) {
    this.pixels = pixels;
    labels = new PoolLabels(raster);
    Pools level = labels.pools();
    levels.add(level);
    while (BLOCKS_BETWEEN * level.side() * pixels.pixel() < 1) {
      int[] merged = level.parents();
      level = level.wider(merged);
      parents.add(merged);
      levels.add(level);
    }
  }

  /** Whether two unit vectors are at sea, and joined. The answer is the same in either order. */
  boolean join(double[] a, double[] b) {
    int start = labels.pool(pixels.row(a[2]), pixels.column(a[0], a[1]));
    int goal = labels.pool(pixels.row(b[2]), pixels.column(b[0], b[1]));
    if (start == PoolLabels.LAND || goal == PoolLabels.LAND) {
      return false;
    }
    double apart = chord(a, b[0], b[1], b[2]);
    int level = 0;
    for (;
        level < parents.size() && BLOCKS_BETWEEN * width(levels.get(level + 1)) <= apart;
        level++) {
      start = parents.get(level)[start];
      goal = parents.get(level)[goal];
    }
    Pools pools = levels.get(level);
    // A block's centre may lie half a diagonal off the way.
    double longest = DETOUR * apart + Math.sqrt(2) * width(pools);
    Set<Integer> seen = new HashSet<>(Set.of(start));
    Deque<Integer> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty() && !seen.contains(goal)) {
      int pool = waiting.remove();
      for (int k = pools.starts()[pool]; k < pools.starts()[pool + 1]; k++) {
        int next = Pools.to(pools.links()[k]);
        if (seen.add(next) && wayThrough(pools, next, a, b) <= longest) {
          waiting.add(next);
        }
      }
    }
    return seen.contains(goal);
  }

  /** Whether a unit vector is in a pocket of water that joins no sea. */
  boolean isInPocket(double[] point) {
    int start = labels.pool(pixels.row(point[2]), pixels.column(point[0], point[1]));
    if (start == PoolLabels.LAND) {
      return false;
    }
    Pools pools = levels.get(0);
    Set<Integer> seen = new HashSet<>(Set.of(start));
    Deque<Integer> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty() && seen.size() * width(pools) * width(pools) < POCKET) {
      int pool = waiting.remove();
      Arrays.stream(pools.links(), pools.starts()[pool], pools.starts()[pool + 1])
          .mapToInt(Pools::to)
          .filter(seen::add)
          .forEach(waiting::add);
    }
    return seen.size() * width(pools) * width(pools) < POCKET;
  }

  private double width(Pools pools) {
    return pools.side() * pixels.pixel();
  }

  /** The length from one end to the other, by the centre of a pool's block. */
  private double wayThrough(Pools pools, int pool, double[] a, double[] b) {
    int row = Math.min(pixels.rows() - 1, pools.row(pool) * pools.side() + pools.side() / 2);
    int column =
        Math.min(pixels.columns() - 1, pools.column(pool) * pools.side() + pools.side() / 2);
    double z = Math.sin(pixels.latitude(row));
    double radius = Math.sqrt(1 - z * z);
    double x = radius * pixels.cosine(column);
    double y = radius * pixels.sine(column);
    return chord(a, x, y, z) + chord(b, x, y, z);
  }

  private static double chord(double[] a, double x, double y, double z) {
    return Math.sqrt((a[0] - x) * (a[0] - x) + (a[1] - y) * (a[1] - y) + (a[2] - z) * (a[2] - z));
  }
}
