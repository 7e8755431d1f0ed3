package dev.whittle.inference;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A posterior, reduced to what prediction needs: this is what is broadcast.
 *
 * @param smoothers for each channel, the posterior mean that it would give as zero-mean data
 * @param variance the posterior variance if the trend were known
 */
public record Predictor(Field smoothers, Field variance, Trend trend) implements Serializable {
  /** Predicts at targets, with one array for each of the model's covariates. */
  public Prediction predict(Points targets, double[]... covariates) {
    Matrix smoothed = smoothers.at(targets);
    Matrix channels = trend.channelsAt(targets.count(), covariates);
    Matrix gaps =
        Matrix.tabulate(
            targets.count(), trend.channels(), (i, c) -> smoothed.get(i, c) - channels.get(i, c));
    // What the trend's own uncertainty adds, as in universal kriging.
    Matrix doubt = gaps.times(trend.spread()).transpose();
    double[] variances = variance.at(targets).toArray();
    Arrays.setAll(variances, i -> Math.max(0, variances[i]) + doubt.squaredNorm(i));
    return new Prediction(gaps.times(trend.residual()).toArray(), variances);
  }
}
