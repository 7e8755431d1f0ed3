package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Field;
import dev.whittle.space.Points;

/**
 * The variational posterior that {@link InducingPoints} give. With the basis's functions φ and
 * their prior variances S, its covariance for a known trend is
 *
 * <pre>
 * φ(x)ᵀ (S − R Rᵀ) φ(y)
 * </pre>
 *
 * @param coefficients rank × channels: for each channel, the posterior mean that it would give as
 *     zero-mean data
 * @param reduction R, with a row for each function and a column for each inducing point
 * @param bound the lower bound on the log marginal likelihood, in nats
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

  /**
   * The covariance at some targets, with the trend's uncertainty and without noise.
   *
   * @param covariates one array for each of the model's covariates, with an entry for each target
   * @return a matrix with a row and a column for each target
   * @throws BadInputException if a target is not in the space, or the number of covariates is not
   *     the model's
   */
  public Matrix covariance(Points targets, double[]... covariates) {
    Matrix features = basis.features(targets);
    Matrix prior = features.scaledRows(new SpectralPrior(basis).scales(values));
    Matrix known = reduction.transpose().times(features);
    Matrix covariance = prior.transpose().times(prior);
    covariance.addProduct(-1, known.transpose(), known);
    return trend.withDoubt(covariance, features.transpose().times(coefficients), covariates);
  }
}
