package dev.whittle.inference.field;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.Points;

/**
 * Conditions targets on their nearest nodes in one part, one at a time. A target is the nodes'
 * weighted sum plus a residual of its own, so its mean and variance follow from theirs. One thread
 * reuses it.
 *
 * <p>A neighbour fades, by a growing noise, before it leaves the set, so that a map has no step
 * there.
 */
final class TargetKriging {
  /** A neighbour starts to fade when it has come this far toward dropping out. */
  private static final double FADE = 0.7;

  private static final double GONE = 1e6;

  final FieldPart part;

  /** The present target's neighbours, nearest first. */
  final int[] neighbours;

  private final FieldPlan plan;
  private final VaryingVariance varying;
  private final CellTree tree;
  private final NeighbourFinder finder;
  private final Interpolator interpolator;
  private final Ancestry ancestry;
  private final double[] doubts;
  private final double[] closeness;
  private int count;
  private double residual;

  TargetKriging(FieldPlan plan, VaryingVariance varying, FieldPart part, Ancestry ancestry) {
    this.plan = plan;
    this.varying = varying;
    this.part = part;
    this.ancestry = ancestry;
    // With room to spare the set is never full, so nothing fades at its edge.
    int capacity = Math.min(plan.targetNeighbours(), part.points.count() + 1);
    tree = part.tree(plan.metric());
    finder = new NeighbourFinder(plan, capacity);
    interpolator = new Interpolator(plan.kernel(), capacity);
    neighbours = new int[capacity];
    doubts = new double[capacity];
    closeness = new double[capacity];
  }

  /** Makes an ambient point the present target. */
  void moveTo(Points points, int point) {
    Nearest nearest = finder.ofTarget(tree, part.points, points, point);
    count = nearest.copyCells(neighbours);
    for (int k = 0; k < count; k++) {
      // Beyond the data the set spans a narrow band of distances, so its edge is measured from the
      // nearest.
      double ahead = nearest.distance(k) - nearest.distance(0);
      double toEdge = ahead == 0 ? 0 : ahead / (nearest.bound() - nearest.distance(0));
      double odds = toEdge > FADE ? (toEdge - FADE) / (1 - toEdge) : 0;
      doubts[k] = Math.min(GONE, odds * odds * odds * odds);
      closeness[k] = varying.weight(count == neighbours.length ? toEdge : (double) k / count);
    }
    residual = interpolator.solve(part.points, neighbours, count, doubts, points, point);
  }

  int count() {
    return count;
  }

  double[] weights() {
    return interpolator.weights();
  }

  /** The variance that the target would have if its neighbours were known. */
  double residual() {
    return residual;
  }

  /** The posterior mean that a channel would give as zero-mean data. */
  double smoothed(int channel) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += weights()[k] * part.means.get(neighbours[k], channel);
    }
    return sum;
  }

  /**
   * The posterior variance for a known trend, before the local factor. The terms are those of the
   * nodes' part of the error.
   */
  double variance(Ancestry.Terms terms) {
    for (int k = 0; k < count; k++) {
      ancestry.add(neighbours[k], weights()[k]);
    }
    return ancestry.trace(residual, terms);
  }

  /** The local factor on that variance. */
  double factor(double variance) {
    return varying.atTarget(
        varying.pooled(part.offers, neighbours, 0, closeness, count, variance),
        variance / plan.kernel().variance());
  }
}
