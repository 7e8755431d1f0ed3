package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where a platform has data, and how large it says that its errors are there. Immutable and
 * thread-safe.
 */
final class Footprint implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_CELLS = 30_000;

  private final Points points;

  /** Each cell's squared error over their mean. */
  private final double[] sizes;

  private final CellTree tree;

  /** A point this near to a cell, in length scales, is among the data. */
  private final double slack;

  /**
   * A platform near a point.
   *
   * @param presence the share of its error's variance that a field which follows it lacks there. It
   *     is 1 among its data. Beyond them the kernel, which was learnt with the error in it, counts
   *     that part of the error which the data no longer fix; so at a correlation ρ with their edge
   *     the share is 2ρ² − 1, or 0
   * @param size its squared error there, over its mean one
   */
  record Local(double presence, double size) {}

  private Footprint(Points points, double[] sizes, double[] metric) {
    this.points = points;
    this.sizes = sizes;
    tree = new CellTree(points, metric);
    slack = 2 * spacing(tree, 0.5);
  }

  /** That of no data, in the metric of a platform's errors. */
  static Footprint empty(double[] metric) {
    return new Footprint(Points.of(metric.length), new double[0], metric);
  }

  /**
   * With some of a sample's cells too. The cells of least hash are kept, so old and new ones are
   * thinned alike.
   *
   * @param typical the platform's mean squared error
   */
  Footprint plus(Sample sample, int[] cells, double typical, double[] metric) {
    Points all = Points.join(List.of(points, sample.points().select(cells)));
    long[] hashes = IntStream.range(0, all.count()).mapToLong(all::hash).toArray();
    Set<Long> seen = new HashSet<>();
    int[] kept =
        IntStream.range(0, hashes.length)
            .boxed()
            .sorted(Comparator.comparingLong(i -> hashes[i]))
            .filter(i -> seen.add(hashes[i]))
            .limit(MOST_CELLS)
            .mapToInt(i -> i)
            .toArray();
    return new Footprint(
        all.select(kept),
        Arrays.stream(kept)
            .mapToDouble(
                i ->
                    i < sizes.length
                        ? sizes[i]
                        : sample.squaredError(cells[i - sizes.length]) / typical)
            .toArray(),
        metric);
  }

  /**
   * A quantile of the distance from one of a tree's points to the next. They must be in a random
   * order.
   */
  static double spacing(CellTree tree, double share) {
    int count = tree.points().count();
    Nearest nearest = new Nearest(2);
    double[] squares =
        IntStream.range(0, Math.min(count, 1000))
            .mapToDouble(
                i -> {
                  tree.search(tree.points(), i, CellTree.Filter.before(count), nearest);
                  return nearest.farthest();
                })
            .sorted()
            .toArray();
    return count < 2
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(squares[(int) (share * squares.length)]);
  }

  Local at(Points ambient, int point) {
    if (sizes.length == 0) {
      return new Local(0, 1);
    }
    Nearest nearest = new Nearest(1);
    tree.search(ambient, point, CellTree.Filter.before(sizes.length), nearest);
    double correlation =
        ErrorKernel.correlation(Math.max(0, Math.sqrt(nearest.farthest()) - slack));
    double presence = Math.max(0, 2 * correlation * correlation - 1);
    return new Local(presence, 1 + presence * (sizes[nearest.cell(0)] - 1));
  }

  void store(NamedArrays arrays) {
    arrays.put("points", points.coordinates());
    arrays.put("sizes", sizes);
  }

  static Footprint restore(NamedArrays arrays, double[] metric) {
    return new Footprint(
        new Points(metric.length, arrays.get("points")), arrays.get("sizes"), metric);
  }
}
