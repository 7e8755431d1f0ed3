package dev.whittle.space.group;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import dev.whittle.space.Spectrum;

/**
 * Frames of k orthonormal vectors in Rⁿ. A point is an n × k matrix, row by row. The metric is that
 * of SO(n)/SO(n − k), from that of {@link SpecialOrthogonal}, and d = nk − k(k + 1)/2.
 *
 * <p>A level is a whole eigenspace of the Laplacian, and its G(X, Y) is a polynomial in XᵀY. The
 * levels end where that would need a degree above 12 − 2k. The basis is always random-phase
 * features.
 */
@Api
public final class Stiefel extends FrameSpace {
  private static final long serialVersionUID = 1L;

  private final FramePolynomials polynomials;

  /**
   * The frames of k vectors in n-space.
   *
   * @throws BadInputException unless n is from 3 to 1,000, and k is from 2 to 4 and less than n
   */
  public Stiefel(int n, int k) {
    super(
        Checks.inRange("The n of a Stiefel manifold", n, 3, 1000),
        Checks.inRange("The k of a Stiefel manifold", k, 2, Math.min(4, n - 1)));
    polynomials = FramePolynomials.of(n, k);
  }

  @Override
  Spectrum spectrum() {
    return polynomials.spectrum();
  }

  @Override
  void zonal(double[] overlap, double[] byLevel) {
    polynomials.evaluate(overlap, byLevel);
  }
}
