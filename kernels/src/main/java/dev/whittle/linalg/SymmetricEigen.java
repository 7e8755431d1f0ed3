package dev.whittle.linalg;

import static dev.whittle.linalg.Netlib.LAPACK_ROUTINES;

import org.netlib.util.intW;

/**
 * The eigendecomposition of a dense symmetric matrix.
 *
 * @param values the eigenvalues, ascending
 * @param vectors the orthonormal eigenvectors, one in each column
 */
public record SymmetricEigen(double[] values, Matrix vectors) {
  /** The largest size whose workspace fits in one array. */
  public static final int MAX_SIZE = 32_000;

  /** Reads the upper triangle, and overwrites the matrix with its eigenvectors ({@code dsyevd}). */
  public static SymmetricEigen overwriting(Matrix symmetric) {
    int n = symmetric.rows();
    symmetric.requireStoredAs(n, n);
    double[] values = new double[n];
    if (n > 0) {
      // The term in n leaves room for the blocked reduction to tridiagonal form.
      double[] work = new double[Math.toIntExact(1 + 70L * n + 2L * n * n)];
      int[] indices = new int[3 + 5 * n];
      intW info = new intW(0);
      LAPACK_ROUTINES.dsyevd(
          "V",
          "U",
          n,
          symmetric.data,
          symmetric.offset,
          symmetric.stride,
          values,
          0,
          work,
          0,
          work.length,
          indices,
          0,
          indices.length,
          info);
      if (info.val != 0) {
        throw new ArithmeticException("The dense eigensolver did not converge");
      }
    }
    return new SymmetricEigen(values, symmetric);
  }
}
