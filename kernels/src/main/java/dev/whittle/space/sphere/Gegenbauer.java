package dev.whittle.space.sphere;

import dev.whittle.space.Spectrum;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The zonal functions of the sphere of any dimension d ≥ 2, and that sphere's spectrum. */
public final class Gegenbauer {
  private Gegenbauer() {}

  /**
   * Writes C_l(t) / C_l(1) for l = 0, 1, ..., where C is the Gegenbauer polynomial of index (d −
   * 1)/2. The recurrence runs on the quotients, which stay within ±1 at any degree.
   */
  public static void normalized(int dimension, double t, double[] byDegree) {
    double previous = 0;
    double current = 1;
    for (int l = 0; l < byDegree.length; l++) {
      byDegree[l] = current;
      double next = ((2 * l + dimension - 1) * t * current - l * previous) / (l + dimension - 1);
      previous = current;
      current = next;
    }
  }

  /** The first levels: λ_l = l (l + d − 1), with m_l = (2l + d − 1)/(d − 1) · C(l + d − 2, l). */
  public static Spectrum spectrum(int dimension, int levels) {
    return lumped(dimension, IntStream.rangeClosed(0, levels).asDoubleStream().toArray());
  }

  /** The levels from {@code first} on, to a million times that, in bands 2% wide. */
  public static Spectrum tail(int dimension, int first) {
    return lumped(
        dimension,
        DoubleStream.iterate(first, l -> l < 1e6 * first, l -> Math.ceil(1.02 * l)).toArray());
  }

  /** One level for each band of degrees from edges[i] up to, but without, edges[i + 1]. */
  private static Spectrum lumped(int dimension, double[] edges) {
    double[] eigenvalues = new double[edges.length - 1];
    double[] logMultiplicities = new double[eigenvalues.length];
    for (int i = 0; i < eigenvalues.length; i++) {
      double width = edges[i + 1] - edges[i];
      double l = edges[i] + (width - 1) / 2;
      eigenvalues[i] = l * (l + dimension - 1);
      logMultiplicities[i] = Math.log(width * (2 * l + dimension - 1) / (dimension - 1));
      for (int k = 1; k <= dimension - 2; k++) {
        logMultiplicities[i] += Math.log1p(l / k);
      }
    }
    return new Spectrum(dimension, eigenvalues, logMultiplicities);
  }
}
