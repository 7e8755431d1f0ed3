package dev.whittle.space.noncompact;

import dev.whittle.space.Spectra;
import dev.whittle.space.support.RadialProfile;
import java.util.stream.DoubleStream;

/**
 * The kernel of hyperbolic space of dimension d, from a Euclidean profile H. With c = cosh r, it is
 * the derivative of order (d − 1)/2 of H(flat + scale · r²) with respect to −c. For even d, the
 * last half derivative is the integral ∫ f(c') / √(c' − c) dc' of a whole one.
 *
 * @param shift the index of H, less ν
 */
record AbelInverse(RadialProfile profile, int dimension, double shift, double scale) {
  private static final double STEP = 0.04;

  /** Farther than this, cosh overflows, and the kernel has long been zero to rounding. */
  private static final double FAR = 500;

  /** The kernel at a distance r and a squared distance along a flat factor, 1 where both are 0. */
  double correlation(double flat, double r) {
    return r > FAR ? 0 : Math.exp(log(flat, r) - log(0, 0));
  }

  private double log(double flat, double r) {
    if (dimension % 2 == 1) {
      return logDerivative(flat, r);
    }
    // s − r = unit · exp(t − e^(−t)) makes the integrand vanish doubly exponentially at both ends.
    double unit = Math.min(1, profile.lengthscale());
    DoubleStream.Builder terms = DoubleStream.builder();
    double gap = 0;
    for (int k = 0; gap < 100; k++) {
      double t = k * STEP - 5.6;
      gap = unit * Math.exp(t - Math.exp(-t));
      double logCoshGap = Math.log(2 * Math.sinh(r + gap / 2)) + Math.log(Math.sinh(gap / 2));
      terms.add(
          logDerivative(flat, r + gap)
              + Math.log(Math.sinh(r + gap))
              - logCoshGap / 2
              + Math.log(gap * (1 + Math.exp(-t))));
    }
    return Spectra.logSum(terms.build().toArray());
  }

  /** Faà di Bruno's formula for derivative ⌊d/2⌋. Its terms are all positive, so none cancel. */
  private double logDerivative(double flat, double r) {
    int order = dimension / 2;
    double[] inner = taylor(r, order);
    double[] power = new double[order + 1];
    power[0] = 1;
    double[] terms = new double[order];
    for (int j = 1; j <= order; j++) {
      for (int k = order; k >= 0; k--) {
        power[k] = 0;
        for (int m = 1; m <= k; m++) {
          power[k] += power[k - m] * scale * inner[m] / j;
        }
      }
      terms[j - 1] = Math.log(power[order]) + profile.log(shift - j, flat + scale * r * r);
    }
    return Spectra.logSum(terms) - order * Math.log(Math.cosh(r));
  }

  /** The Taylor coefficients of r² in c, unsigned and times c^k: (2/k) ∫ (1 + cosh y / c)^−k dy. */
  private static double[] taylor(double r, int order) {
    double[] coefficients = new double[order + 1];
    if (order == 1) {
      coefficients[1] = r == 0 ? 2 : 2 * r / Math.tanh(r);
      return coefficients;
    }
    double step = 0.2;
    double c = Math.cosh(r);
    for (int n = 0; n * step < r + 40; n++) {
      double ratio = c / (c + Math.cosh(n * step));
      double term = n == 0 ? step : 2 * step;
      for (int k = 1; k <= order; k++) {
        term *= ratio;
        coefficients[k] += term / k;
      }
    }
    return coefficients;
  }
}
