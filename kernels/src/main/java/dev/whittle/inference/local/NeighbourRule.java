package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which cells a probe of the likelihood is conditioned on: the nearest ones, and a far set that
 * thins out with distance. The far set surrounds a wide gap, where the nearest cells all lie on one
 * edge, and carries the large scales. The two overlap, and have about {@code count} cells between
 * them.
 *
 * @param halo the squared distance within which every cell may serve; infinite where all cells do
 */
record NeighbourRule(int count, double halo) {
  /** Beyond the halo, a cell may be among the nearest for this many times its spacing. */
  private static final double NEAR_REACH = 100;

  /**
   * The same for the far set, which then gains about 1.4 times this for each doubling of distance.
   */
  private static final double FAR_REACH = 5;

  /** A rule whose halo holds the nearest cells of a typical cell, with room to spare. */
  static NeighbourRule of(int count, CellTable cells, CellTree tree) {
    if (cells.count() <= count) {
      return new NeighbourRule(count, Double.POSITIVE_INFINITY);
    }
    Nearest nearest = new Nearest(count);
    CellTree.Filter any = CellTree.Filter.before(cells.count());
    double[] radii = new double[Math.min(cells.count(), 500)];
    for (int i = 0; i < radii.length; i++) {
      tree.search(cells.points(), i, any, nearest);
      radii[i] = nearest.farthest();
    }
    Arrays.sort(radii);
    return new NeighbourRule(count, 2 * radii[radii.length / 2]);
  }

  private int nearCount() {

    return Double.isInfinite(halo) ? count : count - Math.min(count * 5 / 16, 96);
  }

  private int farCount() {
    return Math.min(count / 2, 160);
  }

  /** A point's neighbours among the cells before some index, and beyond a squared distance. */
  int[] neighbours(CellTree tree, Points points, int point, int before, double hole) {
    double reach = FAR_REACH * Math.max(1, farCount() / 32.0);
    return IntStream.concat(
            search(
                tree,
                points,
                point,
                new CellTree.Filter(before, hole, halo, NEAR_REACH),
                nearCount()),
            search(tree, points, point, new CellTree.Filter(before, hole, 0, reach), farCount()))
        .distinct()
        .toArray();
  }

  private static IntStream search(
      CellTree tree, Points points, int point, CellTree.Filter filter, int size) {
    Nearest set = new Nearest(size);
    tree.search(points, point, filter, set);
    return IntStream.range(0, set.count()).map(set::cell);
  }
}
