package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.Points;

/**
 * Weighs the nodes that are nearest to a target, for one target at a time. One thread reuses it.
 *
 * <p>A neighbour fades, by a growing noise, before it leaves the set, so that a map has no step
 * there.
 */
public final class Kriging {
  /** A neighbour starts to fade when it has come this far toward dropping out. */
  private static final double FADE = 0.7;

  private static final double GONE = 1e6;

  private final Points nodes;
  private final CellTree tree;
  private final NeighbourFinder finder;
  private final Interpolator interpolator;
  private final int[] neighbours;
  private final double[] doubts;
  private final double[] toEdge;
  private int count;
  private double residual;

  /** Kriging from some nodes, which a tree holds in the plan's metric. */
  public Kriging(FieldPlan plan, Points nodes, CellTree tree) {
    this.nodes = nodes;
    this.tree = tree;
    // With room to spare the set is never full, so nothing fades at its edge.
    int capacity = Math.min(plan.targetNeighbours(), nodes.count() + 1);
    finder = new NeighbourFinder(plan, capacity);
    interpolator = new Interpolator(plan.kernel(), capacity);
    neighbours = new int[capacity];
    doubts = new double[capacity];
    toEdge = new double[capacity];
  }

  /** Makes an ambient point the present target. */
  public void moveTo(Points points, int point) {
    Nearest nearest = finder.find(tree, nodes, nodes.count(), points, point);
    count = nearest.copyCells(neighbours);
    for (int k = 0; k < count; k++) {
      // Beyond the data the set spans a narrow band of distances, so its edge is measured from the
      // nearest.
      double ahead = nearest.distance(k) - nearest.distance(0);
      toEdge[k] = ahead == 0 ? 0 : ahead / (nearest.bound() - nearest.distance(0));
      double odds = toEdge[k] > FADE ? (toEdge[k] - FADE) / (1 - toEdge[k]) : 0;
      doubts[k] = Math.min(GONE, odds * odds * odds * odds);
    }
    residual = interpolator.solve(nodes, neighbours, count, doubts, points, point);
  }

  public int count() {
    return count;
  }

  /** The present target's neighbours, nearest first. The array is used again for the next. */
  public int[] neighbours() {
    return neighbours;
  }

  public double[] weights() {
    return interpolator.weights();
  }

  /** From 0 for the nearest neighbour to 1 for one that is about to drop out. */
  public double remoteness(int rank) {
    return count == neighbours.length ? toEdge[rank] : (double) rank / count;
  }

  /** The variance that the target would have if its neighbours were known. */
  public double residual() {
    return residual;
  }
}
