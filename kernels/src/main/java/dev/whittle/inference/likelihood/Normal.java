package dev.whittle.inference.likelihood;

import org.apache.commons.math3.special.Erf;

/** The normal distribution, and expectations under it. */
final class Normal {
  /** In standard deviations. */
  private static final double REACH = 6.5;

  private Normal() {}

  static double cdf(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  /** The inverse of {@link #cdf}, kept within about 8 of zero. */
  static double quantile(double probability) {
    return Math.sqrt(2) * Erf.erfInv(Math.max(1e-15 - 1, Math.min(1 - 1e-15, 2 * probability - 1)));
  }

  static double logDensity(double gap, double variance) {
    return -(gap * gap / variance + Math.log(2 * Math.PI * variance)) / 2;
  }

  /** E|X|, for X of this mean and variance. */
  static double meanAbsolute(double mean, double variance) {
    return mean * (2 * cdf(mean / Math.sqrt(variance)) - 1)
        + 2 * variance * Math.exp(logDensity(mean, variance));
  }

  /** Takes the nodes of a quadrature rule. */
  interface Nodes {
    void add(double point, double weight);
  }

  /**
   * The trapezoid rule. For a function whose poles lie π off the real line, as the logistic's do,
   * its error is about 1e-8 at any variance.
   */
  static void integrate(double mean, double variance, Nodes nodes) {
    double sd = Math.sqrt(variance);
    double step = Math.max(1e-3, 0.9 / Math.sqrt(1 + variance));
    double weight = step / Math.sqrt(2 * Math.PI);
    nodes.add(mean, weight);
    // The weights go as exp(−(k step)² / 2), which a recurrence gives.
    double ratio = Math.exp(-step * step / 2);
    double fall = ratio * ratio;
    for (int k = 1; k * step < REACH; k++, ratio *= fall) {
      weight *= ratio;
      nodes.add(mean + k * step * sd, weight);
      nodes.add(mean - k * step * sd, weight);
    }
  }
}
