package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import java.io.Serializable;

/**
 * A log-normal belief about a hyperparameter. Learning then finds the mode of the posterior of the
 * logarithms.
 *
 * @param logSd the standard deviation of the natural logarithm
 */
@Api
public record Hyperprior(double median, double logSd) implements Serializable {
  /** Checks that both are positive. */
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
