package dev.whittle.linalg;

import java.io.Serializable;

/**
 * A symmetric matrix in half the memory. Entry (i, j) with i ≤ j is at i + j (j + 1) / 2, so each
 * leading block is a prefix of the storage.
 */
public final class SymmetricMatrix implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int size;
  private final double[] packed;

  private SymmetricMatrix(int size, double[] packed) {
    this.size = size;
    this.packed = packed;
  }

  /** A new matrix of zeros. */
  public static SymmetricMatrix zeros(int size) {
    return new SymmetricMatrix(size, new double[start(size)]);
  }

  /** A view of packed entries. */
  public static SymmetricMatrix wrap(int size, double[] packed) {
    if (packed.length != start(size)) {
      throw new IllegalArgumentException(
          packed.length + " entries are not a triangle of size " + size);
    }
    return new SymmetricMatrix(size, packed);
  }

  /** A copy of the upper triangle of a square matrix. */
  public static SymmetricMatrix ofUpper(Matrix square) {
    square.requireStoredAs(square.rows(), square.rows());
    SymmetricMatrix matrix = zeros(square.rows());
    for (int j = 0; j < matrix.size; j++) {
      System.arraycopy(
          square.data, square.offset + j * square.stride, matrix.packed, start(j), j + 1);
    }
    return matrix;
  }

  private static int start(int column) {
    return Math.toIntExact(column * (column + 1L) / 2);
  }

  public int size() {
    return size;
  }

  /** The storage itself, not a copy. */
  public double[] packed() {
    return packed;
  }

  public double get(int row, int column) {
    return packed[Math.min(row, column) + start(Math.max(row, column))];
  }

  public void set(int row, int column, double value) {
    packed[Math.min(row, column) + start(Math.max(row, column))] = value;
  }

  /** A view of the leading block of this size. */
  public SymmetricMatrix leading(int blockSize) {
    return new SymmetricMatrix(Math.min(blockSize, size), packed);
  }

  /** Writes the upper triangle of D A D into a square matrix, where D has this diagonal. */
  public void scaleIntoUpper(double[] diagonal, Matrix target) {
    target.requireStoredAs(size, size);
    for (int j = 0; j < size; j++) {
      int from = start(j);
      int to = target.offset + j * target.stride;
      for (int i = 0; i <= j; i++) {
        target.data[to + i] = diagonal[i] * packed[from + i] * diagonal[j];
      }
    }
  }

  /** The product with a matrix. It unpacks a panel of columns at a time. */
  public Matrix times(Matrix right) {
    int width = right.columns();
    Matrix product = Matrix.zeros(size, width);
    Matrix room = Matrix.zeros(size, Math.min(size, 256));
    for (int first = 0; first < size; first += room.columns()) {
      int count = Math.min(room.columns(), size - first);
      Matrix panel = room.block(0, 0, first + count, count);
      for (int j = 0; j < count; j++) {
        for (int i = 0; i < first + count; i++) {
          panel.set(i, j, get(i, first + j));
        }
      }
      product
          .block(0, 0, first + count, width)
          .addProduct(1, panel, right.block(first, 0, count, width));
      if (first > 0) {
        product
            .block(first, 0, count, width)
            .addProduct(
                1, panel.block(0, 0, first, count).transpose(), right.block(0, 0, first, width));
      }
    }
    return product;
  }

  /** The product with a vector ({@code dspmv}). */
  public double[] times(double[] vector) {
    double[] product = new double[size()];
    Netlib.BLAS_ROUTINES.dspmv("U", size(), 1, packed(), vector, 1, 0, product, 1);
    return product;
  }
}
