package dev.whittle.inference.field;

import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.inference.vecchia.Kriging;
import dev.whittle.space.Points;

/**
 * Conditions targets on their nearest nodes in one part, one at a time. A target is the nodes'
 * weighted sum plus a residual of its own, so its mean and variance follow from theirs. One thread
 * reuses it.
 */
final class TargetKriging {

  final FieldPart part;

  /** The present target's neighbours, nearest first. */
  final int[] neighbours;

  private final FieldPlan plan;
  private final VaryingVariance varying;

  private final Kriging kriging;
  private final Ancestry ancestry;

  private final double[] closeness;

  TargetKriging(FieldPlan plan, VaryingVariance varying, FieldPart part, Ancestry ancestry) {
    this.plan = plan;
    this.varying = varying;
    this.part = part;
    this.ancestry = ancestry;
    kriging = new Kriging(plan, part.points, part.tree(plan.metric()));
    neighbours = kriging.neighbours();
    closeness = new double[neighbours.length];
  }

  /** Makes an ambient point the present target. */
  void moveTo(Points points, int point) {
    kriging.moveTo(points, point);
    for (int k = 0; k < count(); k++) {
      closeness[k] = varying.weight(kriging.remoteness(k));
    }
  }

  int count() {
    return kriging.count();
  }

  double[] weights() {
    return kriging.weights();
  }

  /** The variance that the target would have if its neighbours were known. */
  double residual() {
    return kriging.residual();
  }

  /** The posterior mean that a channel would give as zero-mean data. */
  double smoothed(int channel) {
    double sum = 0;
    for (int k = 0; k < count(); k++) {
      sum += weights()[k] * part.means.get(neighbours[k], channel);
    }
    return sum;
  }

  /**
   * The posterior variance for a known trend, before the local factor. The terms are those of the
   * nodes' part of the error.
   */
  double variance(Ancestry.Terms terms) {
    for (int k = 0; k < count(); k++) {
      ancestry.add(neighbours[k], weights()[k]);
    }
    return ancestry.trace(residual(), terms);
  }

  /** The local factor on that variance. */
  double factor(double variance) {
    return varying.atTarget(
        varying.pooled(part.offers, neighbours, 0, closeness, count(), variance),
        variance,
        variance / plan.kernel().variance());
  }
}
