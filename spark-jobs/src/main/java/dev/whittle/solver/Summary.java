package dev.whittle.solver;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Trend;
import dev.whittle.space.Totals;
import dev.whittle.space.Truncation;

/**
 * What a fit found.
 *
 * @param truncation the basis that was used, with no default left open
 * @param description the same in words, with the detail that it resolves
 */
public record Summary(
    Totals totals,
    Optimum optimum,
    Trend trend,
    double logMarginalLikelihood,
    Truncation truncation,
    String description) {
  public Hyperparameters hyperparameters() {
    return optimum.hyperparameters();
  }

  /** The mean square of the rows' errors, or 1 if they had none. */
  public double typicalSquaredError() {
    return totals.sumInverseWeights() / totals.rows();
  }
}
