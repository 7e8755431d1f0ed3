package dev.whittle.inference.field;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Trend;
import dev.whittle.inference.vecchia.FieldPlan;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The field that is asked for.
 *
 * @param totals those of the rows that the cells are averages of
 * @param leastFactor the least {@linkplain VaryingVariance factor on the variance}, or empty for
 *     one variance everywhere
 */
public record FieldRequest(FieldPlan plan, Totals totals, Mean mean, OptionalDouble leastFactor) {

  /**
   * For each channel, the sum of squared errors that its mean may have, in units of the posterior's
   * variance. A channel other than the values counts as if it had the prior's size.
   */
  double[] tolerances() {
    double[] tolerances = new double[totals.channels()];
    Arrays.setAll(
        tolerances,
        c ->
            plan.tolerance()
                * plan.tolerance()
                * (c == tolerances.length - 1
                    ? 1
                    : totals.moments().get(c, c) / totals.sumWeights() / plan.kernel().variance()));
    return tolerances;
  }

  /** The trend that some sums give. */
  Trend trend(FieldSums sums) {
    try {
      return sums.trend(totals, mean, plan.noise());
    } catch (NotPositiveDefiniteException e) {
      throw plan.kernel().values().unsolvable().because(e);
    }
  }
}
