package dev.whittle.linalg;

import static dev.whittle.linalg.Netlib.BLAS_ROUTINES;

import dev.whittle.Api;
import dev.whittle.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/**
 * A dense matrix, or a view of part of one. Rows and columns count from 0, and arrays of entries
 * run column by column: entry (i, j) has the index i + j · rows.
 *
 * <p>Views and transposes share their storage. Any number of threads may read a matrix while none
 * writes to it.
 */
@Api
public final class Matrix implements Serializable {
  private static final long serialVersionUID = 1L;

  final double[] data;
  final int offset;

  /** The distance between stored columns: BLAS's leading dimension. */
  final int stride;

  private final int rows;
  private final int columns;
  private final boolean transposed;

  private Matrix(double[] data, int offset, int stride, int rows, int columns, boolean transposed) {
    this.data = data;
    this.offset = offset;
    this.stride = Math.max(1, stride);
    this.rows = rows;
    this.columns = columns;
    this.transposed = transposed;
  }

  /** A new matrix of zeros. */
  @Internal
  public static Matrix zeros(int rows, int columns) {
    // netlib checks bounds as if a block's last column were whole, so one spare column follows.
    double[] data = new double[Math.multiplyExact(Math.max(1, rows), columns + 1)];
    return new Matrix(data, 0, rows, rows, columns, false);
  }

  /**
   * A new matrix with a copy of these entries, which run column by column.
   *
   * @throws IllegalArgumentException unless there are rows · columns entries
   */
  public static Matrix of(int rows, int columns, double[] entries) {
    if (entries.length != (long) rows * columns) {
      throw new IllegalArgumentException(
          entries.length + " entries do not fill a " + rows + " by " + columns + " matrix");
    }
    Matrix matrix = zeros(rows, columns);
    System.arraycopy(entries, 0, matrix.data, 0, entries.length);
    return matrix;
  }

  /**
   * A view of part of an array, column by column from an offset. To multiply a {@link #block} of
   * the view, the array must run on for one more column.
   */
  @Internal
  public static Matrix view(double[] data, int offset, int rows, int columns) {
    Objects.checkFromIndexSize(offset, Math.multiplyExact(rows, columns), data.length);
    return new Matrix(data, offset, rows, rows, columns, false);
  }

  /** A new matrix of one column. */
  @Internal
  public static Matrix column(double... entries) {
    return of(entries.length, 1, entries);
  }

  /** A new matrix whose entries a function gives, column by column. */
  @Internal
  public static Matrix tabulate(int rows, int columns, Entries entries) {
    Matrix matrix = zeros(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        matrix.data[i + j * rows] = entries.at(i, j);
      }
    }
    return matrix;
  }

  /** The entries of a matrix as a function. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int column);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** Entry (row, column). The indices are not checked against the shape. */
  public double get(int row, int column) {
    return data[index(row, column)];
  }

  @Internal
  public void set(int row, int column, double value) {
    data[index(row, column)] = value;
  }

  @Internal
  public void add(int row, int column, double value) {
    data[index(row, column)] += value;
  }

  private int index(int row, int column) {
    return offset + (transposed ? column + row * stride : row + column * stride);
  }

  /** A view of the transpose. */
  public Matrix transpose() {
    return new Matrix(data, offset, stride, columns, rows, !transposed);
  }

  /** A view of the block of this height and width whose corner is at (row, column). */
  @Internal
  public Matrix block(int row, int column, int height, int width) {
    Objects.checkFromIndexSize(row, height, rows);
    Objects.checkFromIndexSize(column, width, columns);
    return new Matrix(data, index(row, column), stride, height, width, transposed);
  }

  /** A view of consecutive whole columns. */
  @Internal
  public Matrix columnRange(int first, int count) {
    return block(0, first, rows, count);
  }

  /** A copy of some rows, in this order. */
  @Internal
  public Matrix selectRows(int[] chosen) {
    Matrix copy = zeros(chosen.length, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < chosen.length; i++) {
        copy.data[i + j * chosen.length] = get(chosen[i], j);
      }
    }
    return copy;
  }

  /**
   * A copy of one column.
   *
   * @throws IndexOutOfBoundsException if there is no such column
   */
  public double[] columnToArray(int column) {
    return columnRange(column, 1).toArray();
  }

  /** A copy of the entries, column by column. */
  public double[] toArray() {
    double[] entries = new double[rows * columns];
    new Matrix(entries, 0, rows, rows, columns, false).copyFrom(this);
    return entries;
  }

  /** A copy with storage of its own. */
  @Internal
  public Matrix copy() {
    if (!transposed && offset == 0 && stride == rows && data.length == rows * (columns + 1L)) {
      // A clone is not filled with zeros first.
      return new Matrix(data.clone(), 0, stride, rows, columns, false);
    }
    Matrix copy = zeros(rows, columns);
    copy.copyFrom(this);
    return copy;
  }

  /** Overwrites this matrix with another of the same shape. */
  @Internal
  public void copyFrom(Matrix source) {
    requireShape(source.rows, source.columns);
    for (int j = 0; j < columns && rows > 0; j++) {
      if (transposed || source.transposed) {
        for (int i = 0; i < rows; i++) {
          set(i, j, source.get(i, j));
        }
      } else {
        System.arraycopy(source.data, source.index(0, j), data, index(0, j), rows);
      }
    }
  }

  /** Sets every entry to zero. */
  @Internal
  public void clear() {
    Matrix stored = transposed ? transpose() : this;
    for (int j = 0; j < stored.columns; j++) {
      Arrays.fill(data, stored.index(0, j), stored.index(stored.rows, j), 0);
    }
  }

  /** The sum of this matrix and another, as a new matrix. */
  @Internal
  public Matrix plus(Matrix other) {
    requireShape(other.rows, other.columns);
    return tabulate(rows, columns, (i, j) -> get(i, j) + other.get(i, j));
  }

  /**
   * The product of this m × k matrix and a k × n one, as a new m × n matrix.
   *
   * @throws IllegalArgumentException if the inner sizes differ
   */
  public Matrix times(Matrix right) {
    Matrix product = zeros(rows, right.columns);
    product.addProduct(1, this, right);
    return product;
  }

  /** Adds scale · left · right to this matrix ({@code dgemm}). */
  @Internal
  public void addProduct(double scale, Matrix left, Matrix right) {
    requireShape(left.rows, right.columns);
    right.requireShape(left.columns, columns);
    if (transposed) {
      transpose().addProduct(scale, right.transpose(), left.transpose());
    } else if (rows > 0 && columns > 0 && left.columns > 0) {
      BLAS_ROUTINES.dgemm(
          left.operation(),
          right.operation(),
          rows,
          columns,
          left.columns,
          scale,
          left.data,
          left.offset,
          left.stride,
          right.data,
          right.offset,
          right.stride,
          1,
          data,
          offset,
          stride);
    }
  }

  /** Adds factor · factorᵀ to the upper triangle of this matrix ({@code dsyrk}). */
  @Internal
  public void addOuterProductToUpper(Matrix factor) {
    addOuterProductToUpper(1, factor);
  }

  /** Adds scale · factor · factorᵀ to the upper triangle of this matrix. */
  @Internal
  public void addOuterProductToUpper(double scale, Matrix factor) {
    requireStoredAs(factor.rows, factor.rows);
    if (rows > 0 && factor.columns > 0) {
      BLAS_ROUTINES.dsyrk(
          "U",
          factor.operation(),
          rows,
          factor.columns,
          scale,
          factor.data,
          factor.offset,
          factor.stride,
          1,
          data,
          offset,
          stride);
    }
  }

  /** The sum of squares of one column. */
  @Internal
  public double squaredNorm(int column) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += get(i, column) * get(i, column);
    }
    return sum;
  }

  /** Whether BLAS can be given any block of this: see {@link #view}. */
  boolean hasRoomForBlocks() {
    return offset + (long) stride * columns + rows <= data.length;
  }

  private Object writeReplace() {
    return new SerialMatrix(transposed || stride != rows ? copy() : this);
  }

  private String operation() {
    return transposed ? "T" : "N";
  }

  /** For routines that overwrite a matrix, and so cannot take a transposed view. */
  void requireStoredAs(int height, int width) {
    requireShape(height, width);
    if (transposed) {
      throw new IllegalArgumentException("A transposed view cannot be overwritten in place");
    }
  }

  private void requireShape(int height, int width) {
    if (rows != height || columns != width) {
      throw new IllegalArgumentException(
          "Expected a " + height + " by " + width + " matrix, not " + rows + " by " + columns);
    }
  }

  /** A copy with each row multiplied by its factor. */
  @Internal
  public Matrix scaledRows(double[] factors) {
    Matrix scaled = copy();
    for (int j = 0, height = rows(); j < columns(); j++) {
      for (int i = 0, at = j * height; i < height; i++) {
        scaled.data[at + i] *= factors[i];
      }
    }
    return scaled;
  }
}
