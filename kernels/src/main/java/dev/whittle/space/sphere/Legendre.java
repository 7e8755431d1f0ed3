package dev.whittle.space.sphere;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Associated Legendre functions P_lm, scaled so that P_lm(θ) cos mφ has mean square 1 on the
 * sphere.
 *
 * <p>Each order starts from P_mm ∝ sinᵐθ and climbs in degree by the three-term recurrence. Past
 * degree 1,900 or so that start can underflow although later terms are large, so it carries an
 * exponent of its own until it is back in range.
 */
final class Legendre implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double TINY = 0x1p-500;

  private final int degree;
  private final double[] roots;
  private final double[] inverseRoots;

  Legendre(int degree) {
    this.degree = degree;
    this.roots = IntStream.range(0, 2 * degree + 4).mapToDouble(Math::sqrt).toArray();
    this.inverseRoots = Arrays.stream(roots).map(root -> 1 / root).toArray();
  }

  int degree() {
    return degree;
  }

  /** The number of functions. */
  int size() {
    return start(degree + 1);
  }

  /** P_lm is at start(m) + l − m. */
  int start(int order) {
    return (int) (order * (2L * degree + 3 - order) / 2);
  }

  void evaluate(double colatitude, double[] values) {
    double cosine = Math.cos(colatitude);
    double sine = Math.sin(colatitude);
    double sectoral = 1;
    int scalings = 0;
    for (int m = 0; m <= degree; m++) {
      climb(m, cosine, sectoral, scalings, values);
      sectoral *= sine * (m == 0 ? Math.sqrt(3) : roots[2 * m + 3] * inverseRoots[2 * m + 2]);
      if (sectoral != 0 && Math.abs(sectoral) < TINY) {
        sectoral /= TINY;
        scalings++;
      }
    }
  }

  /** Fills one order, given P_mm = sectoral · TINY^scalings. */
  private void climb(int m, double cosine, double sectoral, int scalings, double[] values) {
    int base = start(m) - m;
    int pending = scalings;
    double previous = 0;
    double current = sectoral;
    for (int l = m; l <= degree; l++) {
      values[base + l] = pending == 0 ? current : 0;
      // cos θ P_l = c_{l+1} P_{l+1} + c_l P_{l−1}, with c_l² = (l² − m²) / (4l² − 1).
      double below =
          l == m
              ? 0
              : roots[l - m] * roots[l + m] * inverseRoots[2 * l - 1] * inverseRoots[2 * l + 1];
      double inverseAbove =
          roots[2 * l + 1] * roots[2 * l + 3] * inverseRoots[l + 1 - m] * inverseRoots[l + 1 + m];
      double next = (cosine * current - below * previous) * inverseAbove;
      previous = current;
      current = next;
      if (pending > 0 && Math.abs(current) > 1) {
        previous *= TINY;
        current *= TINY;
        pending--;
      }
    }
  }
}
