package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Kriges a point from the cells that are nearest to it, with a mean of zero. One thread reuses it.
 */
public final class NearKriging {

  private final CellTable cells;
  private final CellTree tree;
  private final int neighbours;
  private final Nearest nearest;
  private final Neighbourhood system;

  /**
   * What the neighbours say of a point.
   *
   * @param channels each channel's prediction
   * @param variance the mean square error of that for the field, without noise
   */
  public record Estimate(double[] channels, double variance) {}

  /** Kriging from some cells, which a tree holds in the kernel's metric. */
  public NearKriging(LocalKernel kernel, CellTable cells, CellTree tree, int neighbours) {

    this.cells = cells;
    this.tree = tree;
    this.neighbours = neighbours;
    nearest = new Nearest(neighbours + 1);
    system = new Neighbourhood(neighbours, kernel, cells);
  }

  /**
   * Predicts an ambient point.
   *
   * @param before only cells before this one are used
   * @param without a cell that is left out; any negative number for none
   */
  public Estimate at(Points points, int point, int before, int without) {
    tree.search(points, point, CellTree.Filter.before(before), nearest);
    int[] chosen =
        IntStream.range(0, nearest.count())
            .map(nearest::cell)
            .filter(cell -> cell != without)
            .limit(neighbours)
            .toArray();
    system.solve(chosen, points, point);
    double[] channels = new double[cells.means().dimension()];
    Arrays.setAll(channels, system::smoothed);
    return new Estimate(channels, system.variance());
  }
}
