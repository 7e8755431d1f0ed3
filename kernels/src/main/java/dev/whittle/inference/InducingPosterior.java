package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Field;
import dev.whittle.space.Points;

/**
 * The posterior that {@link InducingPoints} give. Its covariance is the prior's less φᵀR Rᵀφ.
 *
 * @param coefficients for each channel, the posterior mean that it would give as zero-mean data
 * @param reduction R, with a column for each inducing point
 * @param bound the lower bound on the log marginal likelihood
 */
@Api
public record InducingPosterior(
    Basis basis,
    @Internal Hyperparameters values,
    Trend trend,
    @Internal Matrix coefficients,
    @Internal Matrix reduction,
    double bound) {
  private static final int BLOCK = 256;

  /** Prepares the means and variances for evaluation. */
  public Predictor predictor() {
    Basis functions = basis.portable();
    double[] scales = new SpectralPrior(basis).scales(values);
    Matrix root = reduction;
    Field variance =
        points -> {
          Matrix variances = Matrix.zeros(points.count(), 1);
          for (int from = 0; from < points.count(); from += BLOCK) {
            Matrix features =
                functions.features(points.slice(from, Math.min(from + BLOCK, points.count())));
            Matrix prior = features.scaledRows(scales);
            Matrix known = root.transpose().times(features);
            for (int i = 0; i < features.columns(); i++) {
              variances.set(from + i, 0, prior.squaredNorm(i) - known.squaredNorm(i));
            }
          }
          return variances;
        };
    return new Predictor(basis.evaluator().expansion(coefficients), variance, trend);
  }

  /** The covariance of the field at some targets, with the trend's uncertainty. */
  public Matrix covariance(Points targets, double[]... covariates) {
    Matrix features = basis.features(targets);
    Matrix prior = features.scaledRows(new SpectralPrior(basis).scales(values));
    Matrix known = reduction.transpose().times(features);
    Matrix covariance = prior.transpose().times(prior);
    covariance.addProduct(-1, known.transpose(), known);
    return trend.withDoubt(covariance, features.transpose().times(coefficients), covariates);
  }
}
