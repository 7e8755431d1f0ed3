package dev.whittle.space.group;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Checks;
import dev.whittle.space.Spectrum;
import java.util.Arrays;

/**
 * The k-dimensional subspaces of Rⁿ. A point is any n × k matrix, row by row, whose columns are an
 * orthonormal basis of the subspace. The distance is the norm of the principal angles, and d = k(n
 * − k).
 *
 * <p>A level is a partition μ of at most min(k, n − k) parts, with the eigenvalue of the highest
 * weight 2μ of {@link SpecialOrthogonal}. Its G(X, Y) is a symmetric polynomial in the squared
 * sines of the principal angles. The basis is always random-phase features.
 */
@Api
public final class Grassmannian extends FrameSpace {
  private static final long serialVersionUID = 1L;

  private final JacobiPolynomials polynomials;

  /**
   * The subspaces of dimension k in n-space.
   *
   * @throws BadInputException unless n is from 3 to 1,000, and the smaller of k and n − k is from 1
   *     to 6
   */
  public Grassmannian(int n, int k) {
    super(
        Checks.inRange("The n of a Grassmannian", n, 3, 1000),
        Checks.inRange("The k of a Grassmannian", k, 1, n - 1));
    polynomials =
        new JacobiPolynomials(
            n, Checks.inRange("The smaller of k and n − k", Math.min(k, n - k), 1, 6));
  }

  @Override
  Spectrum spectrum() {
    return polynomials.spectrum();
  }

  @Override
  void zonal(double[] overlap, double[] byLevel) {
    Matrix square = Matrix.view(overlap, 0, k, k);
    double[] squaredCosines = SymmetricEigen.overwriting(square.transpose().times(square)).values();
    polynomials.evaluate(
        Arrays.stream(squaredCosines).limit(n - k).map(c -> 1 - c).toArray(), byLevel);
  }
}
