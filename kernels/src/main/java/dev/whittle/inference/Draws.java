package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Whole random functions. Each can be evaluated anywhere, in any number of blocks and from any
 * thread, and stays the same function.
 *
 * @param fields each draw without its trend
 * @param combinations each draw's trend, as a column that {@link Trend#sample} gives
 */
@Api
public record Draws(Field fields, Trend trend, @Internal Matrix combinations)
    implements Serializable {
  /**
   * Draws of trend + Σ_j √S_j u_j φ_j, for the prior variances S_j of a basis's functions φ_j, and
   * independent standard normal u_j.
   */
  public static Draws prior(
      Basis basis, Hyperparameters values, Trend trend, int count, long seed) {
    double[] scales = new SpectralPrior(basis).scales(values);
    RandomGenerator random = new SplittableRandom(seed);
    Matrix coefficients =
        Matrix.tabulate(scales.length, count, (j, k) -> scales[j] * random.nextGaussian());
    return around(basis.evaluator().expansion(coefficients), trend, count);
  }

  /** Zero-mean fields around a trend that is taken as known. */
  public static Draws around(Field fields, Trend trend, int count) {
    return new Draws(
        fields,
        trend,
        Matrix.tabulate(trend.channels(), count, (c, k) -> trend.residual().get(c, 0)));
  }

  public int count() {
    return combinations.columns();
  }

  /**
   * The draws at some targets, with their trends and without noise.
   *
   * @param covariates one array for each of the model's covariates, with an entry for each target
   * @return a matrix with a row for each target and a column for each draw
   * @throws BadInputException if the number of covariates is not the model's
   */
  public Matrix at(Points targets, double[]... covariates) {
    Matrix values = fields.at(targets);
    values.addProduct(-1, trend.channelsAt(targets.count(), covariates), combinations);
    return values;
  }
}
