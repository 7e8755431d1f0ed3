package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;

/**
 * The real Fourier basis in longitude, numbered 1, cos φ, sin φ, cos 2φ, sin 2φ, ... from zero. The
 * harmonic of degree l with wave w is number l² + w.
 */
final class Waves {
  private Waves() {}

  /** The number of waves up to an order. */
  static int count(int order) {
    return 2 * order + 1;
  }

  static int order(int wave) {
    return (wave + 1) / 2;
  }

  static double at(int wave, double longitude) {
    double angle = order(wave) * longitude;
    return isSine(wave) ? Math.sin(angle) : Math.cos(angle);
  }

  private static boolean isSine(int wave) {
    return wave > 0 && wave % 2 == 0;
  }

  /** The product of two waves, as the waves of the sum and of the difference of their orders. */
  record Product(int sum, double sumFactor, int difference, double differenceFactor) {
    static Product of(int first, int second) {
      int sum = order(first) + order(second);
      int difference = order(first) - order(second);
      int gap = Math.abs(difference);
      if (isSine(first) == isSine(second)) {
        return new Product(cosine(sum), isSine(first) ? -0.5 : 0.5, cosine(gap), 0.5);
      }
      double sign = Integer.signum(isSine(first) ? difference : -difference);
      return new Product(2 * sum, 0.5, 2 * gap, 0.5 * sign);
    }

    /** Reads the product's weight on each ring from a ring table. */
    void read(Matrix table, double[] weights) {
      for (int a = 0; a < weights.length; a++) {
        weights[a] = sumFactor * table.get(a, sum) + differenceFactor * table.get(a, difference);
      }
    }

    /** Adds a multiple of the product to one ring of a ring table. */
    void add(Matrix table, int ring, double multiple) {
      table.add(ring, sum, sumFactor * multiple);
      table.add(ring, difference, differenceFactor * multiple);
    }

    private static int cosine(int order) {
      return Math.max(0, 2 * order - 1);
    }
  }
}
