package dev.whittle.space.group;

import dev.whittle.Api;
import dev.whittle.space.Checks;
import dev.whittle.space.Spectrum;

/**
 * Frames of k orthonormal vectors in Rⁿ, with the metric of SO(n)/SO(n − k). A point is an n × k
 * matrix, row by row. A level is a whole eigenspace of the Laplacian.
 */
@Api
public final class Stiefel extends FrameSpace {
  private static final long serialVersionUID = 1L;

  private final FramePolynomials polynomials;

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
