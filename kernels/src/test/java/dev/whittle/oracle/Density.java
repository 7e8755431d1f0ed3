package dev.whittle.oracle;

import dev.whittle.kernel.Matern;
import java.util.List;
import org.apache.commons.math3.special.Gamma;

/** The spectral density of a Matérn or heat kernel, straight from its definition. */
record Density(double nu, double kappa) {
  static final String SOURCE = "dev.whittle.oracle.Density#all";

  /** A rough kernel, a smooth one and the heat kernel. */
  static List<Density> all() {
    return List.of(new Density(0.7, 0.9), new Density(2.5, 1.4), heat(0.6));
  }

  static Density heat(double kappa) {
    return new Density(Double.POSITIVE_INFINITY, kappa);
  }

  double at(double eigenvalue, int dimension) {
    return Double.isInfinite(nu)
        ? Math.exp(-kappa * kappa * eigenvalue / 2)
        : Math.pow(2 * nu / (kappa * kappa) + eigenvalue, -nu - dimension / 2.0);
  }

  /**
   * The Euclidean kernel 2 (z/2)^ν K_ν(z) / Γ(ν) at z = √(2ν) r / κ. The trapezoid rule gives
   * K_ν(z) = ∫ exp(−z cosh t) cosh νt dt over t ≥ 0.
   */
  double flat(double distance) {
    if (Double.isInfinite(nu) || distance == 0) {
      return Math.exp(-distance * distance / (2 * kappa * kappa));
    }
    double z = Math.sqrt(2 * nu) * Math.abs(distance) / kappa;
    double step = 0.1;
    double bessel = step * Math.exp(-z) / 2;
    for (int k = 1; z * Math.cosh(k * step) < 100; k++) {
      bessel += step * Math.exp(-z * Math.cosh(k * step)) * Math.cosh(nu * k * step);
    }
    return 2 * Math.pow(z / 2, nu) * bessel / Gamma.gamma(nu);
  }

  /** Whittle's kernel with this density. */
  Matern kernel(double variance) {
    return new Matern(nu, kappa, variance);
  }
}
