package dev.whittle.inference.markov;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.UpperTriangle;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The approximation x^(−β) ≈ Σ_t weight_t / (x + shift_t) on [1, top], for 0 < β < 1.
 *
 * <p>It interpolates the power and its slope at Zolotarev's points, which is optimal in relative
 * error for β = ½ and nearly so otherwise. The power is a Stieltjes function, so the weights and
 * the shifts are positive, and each term is a covariance.
 *
 * @param error the largest relative error
 */
record RationalPower(double[] weights, double[] shifts, double error) {
  /** Closer to a whole power than this, the interpolation is singular in floating point. */
  static final double NEARLY_WHOLE = 1e-6;

  /** The fewest terms that meet a relative tolerance. */
  static RationalPower of(double beta, double top, double tolerance) {
    for (int terms = 1; ; terms++) {
      RationalPower power = interpolating(beta, zolotarevPoints(Math.max(2, top), terms));
      power = power.centred(beta, top);
      if (power.error <= tolerance) {
        return power;
      }
    }
  }

  double at(double x) {
    return IntStream.range(0, weights.length).mapToDouble(t -> weights[t] / (x + shifts[t])).sum();
  }

  /** The interpolant is fᵀ (K + x M)⁻¹ f for the Loewner matrices M and K, and f at the points. */
  private static RationalPower interpolating(double beta, double[] z) {
    int terms = z.length;
    Matrix mass = Matrix.tabulate(terms, terms, (i, j) -> -dividedDifference(-beta, z[i], z[j]));
    Matrix stiffness =
        Matrix.tabulate(terms, terms, (i, j) -> dividedDifference(1 - beta, z[i], z[j]));
    Matrix values = Matrix.tabulate(terms, 1, (i, j) -> Math.pow(z[i], -beta));
    UpperTriangle root = UpperTriangle.cholesky(mass);
    root.solveTransposed(values);
    root.solveTransposed(stiffness);
    Matrix reduced = stiffness.transpose().copy();
    root.solveTransposed(reduced);
    SymmetricEigen pencil = SymmetricEigen.overwriting(reduced);
    double[] roots = pencil.vectors().transpose().times(values).toArray();
    return new RationalPower(
        Arrays.stream(roots).map(r -> r * r).toArray(), pencil.values(), Double.NaN);
  }

  /** The interpolant errs on one side only, so scaling it halves the error. */
  private RationalPower centred(double beta, double top) {
    int samples = 100 * weights.length;
    DoubleSummaryStatistics ratios =
        IntStream.rangeClosed(0, samples)
            .mapToDouble(k -> Math.pow(top, k / (double) samples))
            .map(x -> at(x) * Math.pow(x, beta))
            .summaryStatistics();
    double middle = (ratios.getMax() + ratios.getMin()) / 2;
    return new RationalPower(
        Arrays.stream(weights).map(w -> w / middle).toArray(),
        shifts,
        ratios.getMax() / middle - 1);
  }

  /** (aᵖ − bᵖ) / (a − b), without cancellation for small p. */
  private static double dividedDifference(double p, double a, double b) {
    return a == b
        ? p * Math.pow(a, p - 1)
        : Math.pow(b, p) * Math.expm1(p * Math.log(a / b)) / (a - b);
  }

  /** The points top · dn((2i + 1) K / 2m) for k′ = 1 / top, with dn as its series of sech. */
  private static double[] zolotarevPoints(double top, int count) {
    double scale = mean(Math.sqrt(1 - 1 / (top * top)));
    double quarterPeriod = Math.PI / (2 * mean(1 / top));
    double[] points = new double[count];
    for (int i = 0; i < count; i++) {
      for (int n = -20; n <= 20; n++) {
        points[i] += top * scale / Math.cosh(scale * quarterPeriod * ((i + 0.5) / count - 2 * n));
      }
    }
    return points;
  }

  /** The arithmetic-geometric mean of 1 and x. */
  private static double mean(double x) {
    double a = 1;
    double b = x;
    for (int step = 0; step < 16; step++) {
      double geometric = Math.sqrt(a * b);
      a = (a + b) / 2;
      b = geometric;
    }
    return a;
  }
}
