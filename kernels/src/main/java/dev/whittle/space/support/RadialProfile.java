package dev.whittle.space.support;

import org.apache.commons.math3.special.Gamma;

/**
 * The functions of squared distance q from which the kernels of flat and negatively curved spaces
 * are built. With w = νq/(2κ²), and K the modified Bessel function of the second kind,
 *
 * <pre>
 * H_a(q) = (ν/2κ²)^(ν − a) ∫ u^(a − 1) exp(−u − w/u) du / Γ(ν)  ∝  w^(a/2) K_a(2√w)
 * </pre>
 *
 * <p>So H_ν is the Euclidean Matérn kernel, and dH_a/dq = −H_(a−1).
 */
public record RadialProfile(double nu, double lengthscale) {
  /** Past this ν the heat kernel is nearer to the truth than rounding would leave the integral. */
  private static final double NEARLY_HEAT = 1e7;

  /** The Euclidean kernel. */
  public double euclidean(double squaredDistance) {
    return Math.exp(log(0, squaredDistance));
  }

  /** log H_(ν + shift)(q), or its limit for infinite ν. */
  public double log(double shift, double q) {
    double rate = 1 / (2 * lengthscale * lengthscale);
    if (nu > NEARLY_HEAT) {
      return -shift * Math.log(rate) - rate * q;
    }
    return logIntegral(nu + shift, nu * rate * q)
        - Gamma.logGamma(nu)
        - shift * Math.log(nu * rate);
  }

  /** The integrand is log-concave in log u, and the trapezoid rule converges geometrically. */
  private static double logIntegral(double a, double w) {
    if (w == 0) {
      return Gamma.logGamma(a);
    }
    if (w > 1e30) {
      return Double.NEGATIVE_INFINITY;
    }
    double curvature = Math.sqrt(a * a + 4 * w);
    double mode = a >= 0 ? (a + curvature) / 2 : 2 * w / (curvature - a);
    double step = Math.min(0.2, 0.4 / Math.sqrt(curvature));
    double sum = 1;
    for (int side = -1; side <= 1; side += 2) {
      double term = 1;
      for (int k = 1; term > 1e-18; k++) {
        double x = side * k * step;
        term = Math.exp(a * x - mode * Math.expm1(x) - w / mode * Math.expm1(-x));
        sum += term;
      }
    }
    return a * Math.log(mode) - mode - w / mode + Math.log(step * sum);
  }
}
