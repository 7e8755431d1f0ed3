package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import java.io.Serializable;

/**
 * A log-normal prior on a hyperparameter θ. Learning then finds the mode of the posterior of log θ,
 * by adding to the log marginal likelihood
 *
 * <pre>
 * −½ (log(θ / median) / logSd)²
 * </pre>
 *
 * @param median the median of θ, in its own unit
 * @param logSd the standard deviation of the natural logarithm of θ
 */
@Api
public record Hyperprior(double median, double logSd) implements Serializable {
  /**
   * Checks the parameters.
   *
   * @throws BadInputException unless both are positive and finite
   */
  public Hyperprior {
    if (!(median > 0 && logSd > 0 && Double.isFinite(median + logSd))) {
      throw new BadInputException(
          "A hyperprior needs a positive, finite median and sd, not %s and %s.", median, logSd);
    }
  }

  /** How many standard deviations a value lies above the median. */
  double standardized(double value) {
    return Math.log(value / median) / logSd;
  }
}
