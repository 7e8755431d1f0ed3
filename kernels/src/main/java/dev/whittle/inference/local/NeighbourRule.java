package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which cells a point is kriged from: the nearest ones, and a far set that thins out with distance.
 * The far set surrounds a wide gap, where the nearest cells all lie on one edge, and carries the
 * large scales. The two overlap, and have about {@code count} cells between them.
 *
 * <p>Whether a cell may serve depends on its distance and its spacing alone. So a tile that holds
 * every cell that {@link #serves} it gives the same answers as the whole, and there are no seams.
 *
 * @param halo the squared distance within which every cell may serve; infinite where all cells do
 */
record NeighbourRule(int count, double halo) implements Serializable {
  /** Beyond the halo, a cell may be among the nearest for this many times its spacing. */
  private static final double NEAR_REACH = 100;

  /**
   * The same for the far set, which then gains about 1.4 times this for each doubling of distance.
   */
  private static final double FAR_REACH = 5;

  /** A cell starts to fade when it has come this far toward dropping out. */
  private static final double FADE = 0.5;

  private static final double GONE = 1e6;

  /** A rule whose halo holds the nearest cells of a typical cell, with room to spare. */
  static NeighbourRule of(int count, CellTable cells, CellTree tree) {
    if (cells.count() <= count) {
      return new NeighbourRule(count, Double.POSITIVE_INFINITY);
    }
    Nearest nearest = new Nearest(count);
    CellTree.Filter any = new CellTree.Filter(cells.count(), -1, Double.POSITIVE_INFINITY, 0);
    double[] radii = new double[Math.min(cells.count(), 500)];
    for (int i = 0; i < radii.length; i++) {
      tree.search(cells.points(), i, any, nearest);
      radii[i] = nearest.farthest();
    }
    Arrays.sort(radii);
    return new NeighbourRule(count, 2 * radii[radii.length / 2]);
  }

  /** Whether a cell of some spacing may serve a point at a squared distance. */
  boolean serves(double distance, double spacing) {
    return distance <= halo + NEAR_REACH * spacing;
  }

  private int nearCount() {
    // With room to spare the set is never full, so nothing fades at its edge.
    return Double.isInfinite(halo) ? count + 1 : count - Math.min(count * 5 / 16, 96);
  }

  private int farCount() {
    return Math.min(count / 2, 160);
  }

  /** The most neighbours that a point can have. */
  int capacity() {
    return nearCount() + farCount();
  }

  /** A point's neighbours among the cells before some index, and beyond a squared distance. */
  Neighbours neighbours(CellTree tree, Points points, int point, int before, double hole) {
    double reach = FAR_REACH * Math.max(1, farCount() / 32.0);
    Map<Integer, Member> members = new HashMap<>();
    gather(
        tree,
        points,
        point,
        new CellTree.Filter(before, hole, halo, NEAR_REACH),
        nearCount(),
        members);
    gather(tree, points, point, new CellTree.Filter(before, hole, 0, reach), farCount(), members);
    List<Member> ordered =
        members.values().stream()
            .sorted(
                Comparator.comparingDouble(Member::distance)
                    .thenComparingInt(Member::cell)
                    .reversed())
            .toList();
    return new Neighbours(
        ordered.stream().mapToInt(Member::cell).toArray(),
        ordered.stream().mapToDouble(Member::doubt).toArray());
  }

  /** A neighbour, and how far it has come toward dropping out, from 0 to 1. */
  private record Member(int cell, double distance, double leaving) {
    double doubt() {
      double odds = leaving > FADE ? (leaving - FADE) / Math.max(0, 1 - leaving) : 0;
      return Math.min(GONE, odds * odds * odds * odds);
    }
  }

  private static void gather(
      CellTree tree,
      Points points,
      int point,
      CellTree.Filter filter,
      int size,
      Map<Integer, Member> members) {
    Nearest set = new Nearest(size);
    tree.search(points, point, filter, set);
    for (int rank = 0; rank < set.count(); rank++) {
      int cell = set.cell(rank);
      double distance = tree.distance(points, point, cell);
      // In a gap a set spans a narrow band of distances, so its edge is measured from the nearest.
      double ahead = set.distance(rank) - set.distance(0);
      double toEdge = ahead == 0 ? 0 : ahead / (set.bound() - set.distance(0));
      Member member =
          new Member(cell, distance, Math.max(toEdge, distance / filter.limit(tree.spacing(cell))));
      members.merge(cell, member, (a, b) -> a.leaving() < b.leaving() ? a : b);
    }
  }
}
