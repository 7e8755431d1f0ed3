package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.io.Serializable;

/**
 * A posterior, reduced to what prediction needs: this is what is broadcast.
 *
 * @param smoothers for each channel, the posterior mean that it would give as zero-mean data
 * @param variance the posterior variance if the trend were known
 */
@Api
public record Predictor(Field smoothers, Field variance, Trend trend) implements Serializable {
  /** Predicts at targets, with one array for each of the model's covariates. */
  public Prediction predict(Points targets, double[]... covariates) {
    return trend.predict(smoothers.at(targets), variance.at(targets).toArray(), covariates);
  }
}
