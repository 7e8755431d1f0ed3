package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Which cells a point is kriged from: the nearest ones, and then a far set that thins out with
 * distance. The far set surrounds a wide gap, where the nearest cells all lie on one edge, and
 * carries the large scales.
 *
 * <p>Whether a cell may serve depends on its distance and its spacing alone. So a tile that holds
 * every cell within {@link #serves} of it gives the same answers as the whole, and there are no
 * seams.
 *
 * @param halo the squared distance within which every cell may serve
 */
record NeighbourRule(int count, double halo) implements Serializable {
  /** The squared multiple of its spacing from which a cell may still be among the nearest. */
  private static final double NEAR_REACH = 64;

  /**
   * The same for the far set, which then gains about 1.4 times this for each doubling of distance.
   */
  private static final double FAR_REACH = 4;

  /** A rule whose halo holds the nearest cells of a typical cell, with room to spare. */
  static NeighbourRule of(int count, CellTable cells, CellTree tree) {
    Nearest nearest = new Nearest(count);
    double[] radii = new double[Math.min(cells.count(), 500)];
    for (int i = 0; i < radii.length; i++) {
      tree.search(
          cells.points(),
          i,
          new CellTree.Filter(cells.count(), -1, Double.POSITIVE_INFINITY, 0),
          nearest);
      radii[i] = nearest.farthest();
    }
    Arrays.sort(radii);
    return new NeighbourRule(count, 4 * radii[radii.length / 2]);
  }

  /** Whether a cell of some spacing may serve a point at a squared distance. */
  boolean serves(double distance, double spacing) {
    return distance <= halo || distance <= NEAR_REACH * spacing;
  }

  private int farCount() {
    return Math.min(count * 3 / 8, 128);
  }

  /** The neighbours of a point among the cells before some index, farthest first. */
  int[] neighbours(CellTree tree, Points points, int point, int before) {
    return neighbours(tree, points, point, before, -1);
  }

  /** The same, leaving out the cells within a squared distance. */
  int[] neighbours(CellTree tree, Points points, int point, int before, double hole) {
    Nearest near = new Nearest(count - farCount());
    tree.search(points, point, new CellTree.Filter(before, hole, halo, NEAR_REACH), near);
    Nearest far = new Nearest(count - near.count());
    double reach = Math.min(NEAR_REACH, FAR_REACH * Math.max(1, farCount() / 24.0));
    tree.search(
        points,
        point,
        new CellTree.Filter(before, Math.max(hole, near.farthest()), -1, reach),
        far);
    int[] cells = new int[near.count() + far.count()];
    Arrays.setAll(
        cells,
        k -> k < far.count() ? far.cell(far.count() - 1 - k) : near.cell(cells.length - 1 - k));
    return cells;
  }
}
