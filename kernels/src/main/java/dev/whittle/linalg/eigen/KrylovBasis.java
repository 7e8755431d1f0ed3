package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.util.SplittableRandom;

/** Tall orthonormal columns, extended a block at a time. */
final class KrylovBasis {
  /** Products run over bands of about this many entries, which stay in cache and skip packing. */
  private static final int BAND_ENTRIES = 1 << 16;

  /** One pass of Gram–Schmidt is enough for a column that keeps this share of its length. */
  private static final double KEPT = 0.02;

  private final Matrix vectors;
  private final SplittableRandom random = new SplittableRandom(2);

  KrylovBasis(int size, int capacity) {
    vectors = Matrix.zeros(size, capacity);
  }

  Matrix columns(int first, int count) {
    return vectors.columnRange(first, count);
  }

  /** Fills a block with random directions that are orthonormal to all before it. */
  void randomize(int first, int count) {
    for (int j = first; j < first + count; j++) {
      for (int i = 0; i < vectors.rows(); i++) {
        vectors.set(i, j, random.nextDouble() - 0.5);
      }
    }
    orthonormalize(first, count, first);
  }

  /**
   * Makes a block orthonormal to all before it, and returns its old coordinates in the columns up
   * to its end. The columns from {@code recent} on, where most of it lies, are removed first.
   */
  Matrix orthonormalize(int first, int count, int recent) {
    Matrix coordinates = Matrix.zeros(first + count, count);
    Matrix block = columns(first, count);
    project(recent, first, block, coordinates);
    Matrix removed = project(0, first, block, coordinates);
    Matrix triangle = innerProducts(block, block);
    double[] lengths = new double[count];
    for (int j = 0; j < count; j++) {
      lengths[j] = Math.sqrt(triangle.get(j, j) + removed.squaredNorm(j));
    }
    if (factorsSafely(triangle, lengths)) {
      Matrix inverse = Matrix.tabulate(count, count, (i, j) -> i == j ? 1 : 0);
      UpperTriangle.of(triangle).solve(inverse);
      combine(first, inverse);
      coordinates
          .block(first, 0, count, count)
          .copyFrom(Matrix.tabulate(count, count, (i, j) -> i <= j ? triangle.get(i, j) : 0));
    } else {
      for (int j = 0; j < count; j++) {
        orthonormalizeColumn(first + j, coordinates.columnRange(j, 1));
      }
    }
    return coordinates;
  }

  /** Overwrites the columns from the first on with combinations of them. */
  void combine(int first, Matrix weights) {
    int band = band(weights.rows());
    Matrix buffer = Matrix.zeros(band, weights.columns());
    for (int row = 0; row < vectors.rows(); row += band) {
      int height = Math.min(band, vectors.rows() - row);
      Matrix part = buffer.block(0, 0, height, weights.columns());
      part.clear();
      part.addProduct(1, vectors.block(row, first, height, weights.rows()), weights);
      vectors.block(row, first, height, weights.columns()).copyFrom(part);
    }
  }

  private static boolean factorsSafely(Matrix gram, double[] lengths) {
    try {
      UpperTriangle.cholesky(gram);
    } catch (NotPositiveDefiniteException e) {
      return false;
    }
    boolean safe = true;
    for (int j = 0; j < lengths.length; j++) {
      safe &= gram.get(j, j) > KEPT * lengths[j];
    }
    return safe;
  }

  /** The careful way. A column that lies in the span of the others gives way to a random one. */
  private void orthonormalizeColumn(int j, Matrix coordinates) {
    Matrix column = columns(j, 1);
    for (int pass = 0; pass < 3; pass++) {
      double removed = project(0, j, column, coordinates).squaredNorm(0);
      double left = innerProducts(column, column).get(0, 0);
      if (left > removed) {
        coordinates.set(j, 0, Math.sqrt(left));
        combine(j, Matrix.column(1 / Math.sqrt(left)));
        return;
      }
    }
    randomize(j, 1);
  }

  /** Removes a range of columns from a block, and both records and returns the coefficients. */
  private Matrix project(int first, int end, Matrix block, Matrix coordinates) {
    Matrix coefficients = innerProducts(columns(first, end - first), block);
    int band = band(end - first);
    for (int row = 0; row < block.rows(); row += band) {
      int height = Math.min(band, block.rows() - row);
      block
          .block(row, 0, height, block.columns())
          .addProduct(-1, vectors.block(row, first, height, end - first), coefficients);
    }
    for (int j = 0; j < block.columns(); j++) {
      for (int i = first; i < end; i++) {
        coordinates.add(i, j, coefficients.get(i - first, j));
      }
    }
    return coefficients;
  }

  private static Matrix innerProducts(Matrix left, Matrix right) {
    Matrix products = Matrix.zeros(left.columns(), right.columns());
    int band = band(left.columns());
    for (int row = 0; row < left.rows(); row += band) {
      int height = Math.min(band, left.rows() - row);
      products.addProduct(
          1,
          left.block(row, 0, height, left.columns()).transpose(),
          right.block(row, 0, height, right.columns()));
    }
    return products;
  }

  private static int band(int columns) {
    return Math.max(256, BAND_ENTRIES / Math.max(16, columns));
  }
}
