package dev.whittle.space.group;

import dev.whittle.space.Checks;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A small square complex matrix, row by row. */
record ComplexMatrix(int n, double[] re, double[] im) {
  ComplexMatrix(int n) {
    this(n, new double[n * n], new double[n * n]);
  }

  /** Point i, whose entries are either real or pairs of a real and an imaginary part. */
  static ComplexMatrix of(int n, Points points, int i) {
    ComplexMatrix matrix = new ComplexMatrix(n);
    int width = points.dimension() / (n * n);
    Arrays.setAll(matrix.re, e -> points.get(i, width * e));
    Arrays.setAll(matrix.im, e -> width == 2 ? points.get(i, 2 * e + 1) : 0);
    return matrix;
  }

  ComplexMatrix adjoint() {
    ComplexMatrix adjoint = new ComplexMatrix(n);
    Arrays.setAll(adjoint.re, e -> re[e % n * n + e / n]);
    Arrays.setAll(adjoint.im, e -> -im[e % n * n + e / n]);
    return adjoint;
  }

  ComplexMatrix times(ComplexMatrix right) {
    ComplexMatrix product = new ComplexMatrix(n);
    for (int a = 0; a < n; a++) {
      for (int k = 0; k < n; k++) {
        product.addRow(a, re[a * n + k], im[a * n + k], right, k);
      }
    }
    return product;
  }

  /** Adds x + iy times a row of some matrix to a row of this one. */
  void addRow(int row, double x, double y, ComplexMatrix source, int sourceRow) {
    for (int c = 0; c < n; c++) {
      double real = source.re[sourceRow * n + c];
      double imaginary = source.im[sourceRow * n + c];
      re[row * n + c] += x * real - y * imaginary;
      im[row * n + c] += x * imaginary + y * real;
    }
  }

  /** The real and imaginary parts of the determinant. Elimination uses the matrix up. */
  double[] intoDeterminant() {
    double x = 1;
    double y = 0;
    for (int k = 0; k < n; k++) {
      int pivot = k;
      for (int row = k + 1; row < n; row++) {
        pivot = square(row * n + k) > square(pivot * n + k) ? row : pivot;
      }
      if (square(pivot * n + k) == 0) {
        return new double[2];
      }
      if (pivot != k) {
        // These three shears exchange the rows and negate one, which keeps the determinant.
        addRow(k, 1, 0, this, pivot);
        addRow(pivot, -1, 0, this, k);
        addRow(k, 1, 0, this, pivot);
      }
      double real = re[k * n + k];
      double imaginary = im[k * n + k];
      double square = square(k * n + k);
      for (int row = k + 1; row < n; row++) {
        int e = row * n + k;
        addRow(
            row,
            -(re[e] * real + im[e] * imaginary) / square,
            (re[e] * imaginary - im[e] * real) / square,
            this,
            k);
      }
      double next = x * real - y * imaginary;
      y = x * imaginary + y * real;
      x = next;
    }
    return new double[] {x, y};
  }

  private double square(int e) {
    return re[e] * re[e] + im[e] * im[e];
  }

  /** Whether the matrix is unitary with determinant 1. Uses it up. */
  boolean isSpecialUnitary() {
    ComplexMatrix gram = times(adjoint());
    double[] determinant = intoDeterminant();
    return Math.hypot(determinant[0] - 1, determinant[1]) < n * Checks.TOLERANCE
        && IntStream.range(0, n * n)
            .allMatch(
                e ->
                    Math.hypot(gram.re[e] - (e % (n + 1) == 0 ? 1 : 0), gram.im[e])
                        < Checks.TOLERANCE);
  }

  /**
   * The complete symmetric polynomials h_0..h_degree of the eigenvalues, as real and imaginary
   * parts. Newton's identity k h_k = Σ tr(gʲ) h_(k−j) gives them without the eigenvalues.
   */
  double[][] completeSymmetric(int degree) {
    double[][] traces = new double[2][degree + 1];
    double[][] h = new double[2][degree + 1];
    h[0][0] = 1;
    ComplexMatrix power = this;
    for (int k = 1; k <= degree; k++) {
      for (int e = 0; e < n * n; e += n + 1) {
        traces[0][k] += power.re[e];
        traces[1][k] += power.im[e];
      }
      for (int j = 1; j <= k; j++) {
        h[0][k] += traces[0][j] * h[0][k - j] - traces[1][j] * h[1][k - j];
        h[1][k] += traces[0][j] * h[1][k - j] + traces[1][j] * h[0][k - j];
      }
      h[0][k] /= k;
      h[1][k] /= k;
      power = k < degree ? power.times(this) : power;
    }
    return h;
  }
}
