package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.io.Serializable;

/**
 * A posterior, reduced to what prediction needs. It is thread-safe, and can be sent to other
 * processes.
 *
 * @param smoothers for each channel (the constant 1, each covariate, and the values), the posterior
 *     mean that it would give as zero-mean data
 * @param variance the posterior variance if the trend were known
 */
@Api
public record Predictor(Field smoothers, Field variance, Trend trend) implements Serializable {
  /**
   * The posterior of trend plus field at each target. The variance includes the uncertainty of the
   * trend, as in universal kriging, but no noise.
   *
   * @param covariates one array for each of the model's covariates, with an entry for each target
   * @throws BadInputException if the number of covariates is not the model's
   */
  public Prediction predict(Points targets, double[]... covariates) {
    return trend.predict(smoothers.at(targets), variance.at(targets).toArray(), covariates);
  }
}
