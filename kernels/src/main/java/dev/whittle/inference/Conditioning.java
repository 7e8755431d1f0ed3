package dev.whittle.inference;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.Equations;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The normal equations solved for one set of hyperparameters.
 *
 * <p>With prior variances S, the coefficients are S½ u for a standard normal u. Given the data, u
 * has the precision A = I + S½ G S½ / noise. No inverse of S appears, so levels whose variance
 * underflows do no harm.
 */
final class Conditioning {
  final Equations equations;
  final Hyperparameters hyperparameters;

  /** The diagonal of S½. */
  final double[] scales;

  /** The U of A = UᵀU. It lives in the caller's workspace. */
  final Equations.Factor factor;

  /** For each channel, the posterior mean of u. */
  final Matrix whitened;

  final Trend trend;

  /** rᵀK⁻¹r, for the values r less their trend. */
  final double misfit;

  final double logMarginalLikelihood;

  /**
   * Factors A for some leading functions.
   *
   * @throws NotPositiveDefiniteException if rounding swamps the noise
   */
  Conditioning(
      Equations equations,
      int size,
      Mean mean,
      Hyperparameters hyperparameters,
      Equations.Workspace workspace) {
    this.equations = equations;
    this.hyperparameters = hyperparameters;
    Totals totals = equations.totals();
    double noise = hyperparameters.noise();
    scales = Arrays.copyOf(new SpectralPrior(equations.basis()).scales(hyperparameters), size);

    factor = workspace.factor(Arrays.stream(scales).map(s -> s / Math.sqrt(noise)).toArray());

    int channels = totals.channels();
    whitened =
        Matrix.tabulate(
            size, channels, (j, c) -> scales[j] * equations.projections().get(j, c) / noise);
    factor.solveTransposed(whitened);
    Matrix products =
        Matrix.tabulate(channels, channels, (c, d) -> totals.moments().get(c, d) / noise);
    products.addProduct(-1, whitened.transpose(), whitened);
    factor.solve(whitened);
    equations.basis().constant().ifPresent(constant -> refineConstant(constant, products));

    trend = Trend.estimate(mean, totals.shifts(), products);
    misfit = trend.misfit(products);
    double logDeterminant =
        2 * factor.logDeterminant() + totals.rows() * Math.log(noise) - totals.sumLogWeights();
    logMarginalLikelihood = -(misfit + logDeterminant + totals.rows() * Math.log(2 * Math.PI)) / 2;
  }

  /** Solves in a workspace of its own, and blames the noise if that fails. */
  static Conditioning of(Equations equations, Mean mean, Hyperparameters hyperparameters) {
    return of(equations, mean, hyperparameters, equations.newWorkspace());
  }

  static Conditioning of(
      Equations equations,
      Mean mean,
      Hyperparameters hyperparameters,
      Equations.Workspace workspace) {
    try {
      return new Conditioning(equations, equations.size(), mean, hyperparameters, workspace);
    } catch (NotPositiveDefiniteException e) {
      throw hyperparameters.unsolvable().because(e);
    }
  }

  /**
   * 1ᵀK⁻¹z is of order 1, but above it is a difference of terms of order rows / noise. Where 1 =
   * Φe, it also equals eᵀS^(−½)u, which loses nothing.
   */
  private void refineConstant(double[] constant, Matrix products) {
    if (IntStream.range(scales.length, constant.length).anyMatch(j -> constant[j] != 0)) {
      return;
    }
    for (int c = 0; c < products.columns(); c++) {
      double product = 0;
      for (int j = 0; j < scales.length; j++) {
        product += constant[j] == 0 ? 0 : constant[j] * whitened.get(j, c) / scales[j];
      }
      products.set(0, c, product);
      products.set(c, 0, product);
    }
  }

  /** How far rounding may have moved the likelihood. */
  double roundoff() {
    Totals totals = equations.totals();
    return 1e-13 * totals.sumWeights() * totals.variance() / hyperparameters.noise();
  }

  /** S½ u for each column u. */
  Matrix coefficients(Matrix u) {
    return u.scaledRows(scales);
  }
}
