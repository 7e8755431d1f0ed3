package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.util.SplittableRandom;

/** Tall orthonormal columns, extended a block at a time. */
final class KrylovBasis {
  /** Products run over bands of about this many entries, which stay in cache. */
  private static final int BAND_ENTRIES = 1 << 16;

  // One pass of Gram–Schmidt is enough for a column that keeps this share of its length.
  private static final double KEPT_FOR_FULL_ACCURACY = 0.1;
  private static final double KEPT_FOR_NOW = 1e-3;

  private final Matrix vectors;
  private final SplittableRandom random = new SplittableRandom(2);

  /** A basis in some room, whose entries do not matter. */
  KrylovBasis(Matrix room) {
    vectors = room;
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
    orthonormalize(first, count);
  }

  /**
   * Makes a block orthonormal to all before it, and returns its old coordinates in the columns up
   * to its end.
   */
  Matrix orthonormalize(int first, int count) {
    return orthonormalize(0, first, count, KEPT_FOR_FULL_ACCURACY);
  }

  /** The same, roughly, and against the columns from a recent one on. */
  Matrix orthonormalizeLocally(int recent, int first, int count) {
    return orthonormalize(recent, first, count, KEPT_FOR_NOW);
  }

  private Matrix orthonormalize(int from, int first, int count, double kept) {
    Matrix coordinates = Matrix.zeros(first + count, count);
    Matrix block = columns(first, count);
    Matrix removed = project(from, first, block, coordinates);
    Matrix triangle = innerProducts(block, block);
    double[] floors = new double[count];
    for (int j = 0; j < count; j++) {
      floors[j] = kept * Math.sqrt(triangle.get(j, j) + removed.squaredNorm(j));
    }
    if (factorsSafely(triangle, floors)) {
      Matrix upper = Matrix.tabulate(count, count, (i, j) -> i <= j ? triangle.get(i, j) : 0);
      coordinates.block(first, 0, count, count).copyFrom(upper);
      UpperTriangle.of(upper).invert();
      combine(first, upper);
    } else {
      for (int j = 0; j < count; j++) {
        orthonormalizeColumn(from, first + j, coordinates.columnRange(j, 1));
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

  private static boolean factorsSafely(Matrix gram, double[] floors) {
    try {
      UpperTriangle.cholesky(gram);
    } catch (NotPositiveDefiniteException e) {
      return false;
    }
    boolean safe = true;
    for (int j = 0; j < floors.length; j++) {
      safe &= gram.get(j, j) > floors[j];
    }
    return safe;
  }

  /** The careful way. A column that lies in the span of the others gives way to a random one. */
  private void orthonormalizeColumn(int from, int j, Matrix coordinates) {
    Matrix column = columns(j, 1);
    for (int pass = 0; pass < 3; pass++) {
      double removed = project(from, j, column, coordinates).squaredNorm(0);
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
