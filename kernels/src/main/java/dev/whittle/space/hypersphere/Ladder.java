package dev.whittle.space.hypersphere;

/**
 * The step from the harmonics of one sphere to those of the next. A harmonic of degree m in d
 * coordinates, times p_j of coordinate d + 1, is a harmonic of degree m + j with mean square 1 on
 * the sphere of dimension d. The p_j are Gegenbauer polynomials of index m + (d − 1)/2:
 *
 * <pre>
 * b_(j+1) p_(j+1) = t p_j − b_j p_(j−1)
 * </pre>
 */
public final class Ladder {
  private Ladder() {}

  /** The constant p_0. */
  public static double start(int dimension, int order) {
    double square = 1;
    for (int i = 0; i < order; i++) {
      square *= (dimension + 1.0 + 2 * i) / (dimension + 2 * i);
    }
    return Math.sqrt(square);
  }

  /** The coefficient b_j. */
  public static double rung(int dimension, int order, int j) {
    double index = order + (dimension - 1) / 2.0;
    return j == 0 ? 0 : Math.sqrt(j * (j + 2 * index - 1) / (4 * (j + index) * (j + index - 1)));
  }
}
