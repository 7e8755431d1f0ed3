package dev.whittle.kernel;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Setting;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The Matérn kernel of any space with a spectrum. With the eigenvalues λ_j of the Laplacian, and
 * eigenfunctions φ_j of mean square 1,
 *
 * <pre>
 * k(x, y) = σ² Σ_j S(λ_j) φ_j(x) φ_j(y) / Σ_j S(λ_j)
 *
 * S(λ) = (2ν/κ² + λ)^(−ν − d/2)    for finite ν
 * S(λ) = exp(−κ²λ/2)               for ν = ∞, the heat kernel
 * </pre>
 *
 * <p>Each space states its d. A truncation cuts both sums, so k(x, x) still averages σ². All
 * weights are computed in logarithms, so no ν or κ overflows. Instances are immutable.
 *
 * <p>Source: Borovitskiy, Terenin, Mostowsky and Deisenroth (2020), "Matérn Gaussian processes on
 * Riemannian manifolds".
 *
 * @param nu the smoothness ν: positive, and possibly infinite
 * @param lengthscale κ, in the space's unit of distance
 * @param variance σ², the average of k(x, x) over the space
 */
@Api
public record Matern(double nu, double lengthscale, double variance) implements Serializable {
  /**
   * Checks the parameters.
   *
   * @throws BadInputException if one is NaN or not positive, or if κ or σ² is infinite
   */
  public Matern {
    if (!(nu > 0)) {
      throw new BadInputException("%s must be positive, or inf, not %s.", Setting.NU, nu);
    }
    requirePositive(Setting.LENGTHSCALE, lengthscale);
    requirePositive(Setting.VARIANCE, variance);
  }

  private static void requirePositive(Setting setting, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException("%s must be positive and finite, not %s.", setting, value);
    }
  }

  /** The heat kernel. */
  public static Matern heat(double lengthscale, double variance) {
    return new Matern(Double.POSITIVE_INFINITY, lengthscale, variance);
  }

  public boolean isHeat() {
    return Double.isInfinite(nu);
  }

  /** log S(λ) − log S(0). */
  @Internal
  public double logDensity(double eigenvalue, int dimension) {
    double heat = heatExponent(eigenvalue);
    return isHeat() ? -heat : -(nu + dimension / 2.0) * Math.log1p(heat / nu);
  }

  private double heatExponent(double eigenvalue) {
    return Math.min(1e300, lengthscale * (lengthscale * eigenvalue) / 2);
  }

  /** The variance of each level, σ² m_l S(λ_l) / Σ m S(λ), where level l has m_l functions. */
  public double[] levelVariances(Spectrum spectrum) {
    return levelVariances(spectrum, spectrum);
  }

  /** The same for any levels, on the scale at which those of {@code kept} sum to the variance. */
  public double[] levelVariances(Spectrum levels, Spectrum kept) {
    double[] logKept = logMasses(kept);
    double largest = Arrays.stream(logKept).max().orElseThrow();
    double total = Arrays.stream(logKept).map(mass -> Math.exp(mass - largest)).sum();
    return Arrays.stream(logMasses(levels))
        .map(mass -> variance * Math.exp(mass - largest) / total)
        .toArray();
  }

  private double[] logMasses(Spectrum spectrum) {
    double[] masses = new double[spectrum.levels()];
    Arrays.setAll(
        masses,
        l ->
            spectrum.logMultiplicities()[l]
                + logDensity(spectrum.eigenvalues()[l], spectrum.dimension()));
    return masses;
  }

  /** The derivative of each level's log variance with respect to log ν. */
  public double[] nuSensitivity(Spectrum spectrum) {
    double exponent = nu + spectrum.dimension() / 2.0;
    return normalizedSlopes(
        spectrum,
        l -> {
          double heat = heatExponent(spectrum.eigenvalues()[l]);
          return isHeat() ? 0 : exponent * heat / (nu + heat) - nu * Math.log1p(heat / nu);
        });
  }

  /** The same for log κ, where κ acts on just one term of each eigenvalue, or on all of it. */
  public double[] lengthscaleSensitivity(Spectrum spectrum, double[] term) {
    double exponent = nu + spectrum.dimension() / 2.0;
    return normalizedSlopes(
        spectrum,
        l ->
            -2
                * heatExponent(term[l])
                * (isHeat() ? 1 : exponent / (nu + heatExponent(spectrum.eigenvalues()[l]))));
  }

  /** The slopes of log S, less their average, which the fixed total variance takes back. */
  private double[] normalizedSlopes(Spectrum spectrum, IntToDoubleFunction slopeOfLevel) {
    double[] slopes = IntStream.range(0, spectrum.levels()).mapToDouble(slopeOfLevel).toArray();
    double[] shares = levelVariances(spectrum);
    double average =
        IntStream.range(0, slopes.length).mapToDouble(l -> shares[l] * slopes[l]).sum() / variance;
    return Arrays.stream(slopes).map(slope -> slope - average).toArray();
  }

  /**
   * The untruncated kernel between two blocks of points, which should have passed {@link
   * dev.whittle.space.Space#check(Points)}.
   *
   * @return k(x_i, y_j), with a row for each point of x and a column for each point of y
   */
  public Matrix matrix(ExactKernel exact, Points x, Points y) {
    return Matrix.tabulate(
        x.count(), y.count(), (i, j) -> variance * exact.correlation(nu, lengthscale, x, i, y, j));
  }

  /**
   * The kernel truncated to some levels, between two blocks of points that should have passed
   * {@link dev.whittle.space.Space#check(Points)}. It is for spaces with one ν, κ and variance:
   * further parts get no parameters of their own.
   *
   * @return k(x_i, y_j), with a row for each point of x and a column for each point of y
   */
  public Matrix matrix(Levels levels, Points x, Points y) {
    return matrix(levels, levelVariances(levels.spectrum()), x, y);
  }

  /** The matrix of any kernel, given the variance of each level. */
  @Internal
  public static Matrix matrix(Levels levels, double[] variances, Points x, Points y) {
    double[] correlations = new double[variances.length];
    return Matrix.tabulate(
        x.count(),
        y.count(),
        (i, j) -> {
          levels.correlations(x, i, y, j, correlations);
          double sum = 0;
          for (int l = variances.length - 1; l >= 0; l--) {
            sum += variances[l] * correlations[l];
          }
          return sum;
        });
  }
}
