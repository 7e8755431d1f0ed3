package dev.whittle.linalg;

import static dev.whittle.linalg.Netlib.BLAS_ROUTINES;
import static dev.whittle.linalg.Netlib.LAPACK_ROUTINES;

import java.io.Serializable;
import org.netlib.util.intW;

/**
 * An upper triangular matrix U, held in the upper triangle of a square one. Every operation works
 * in place, because these matrices can fill most of the heap.
 */
public final class UpperTriangle implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Below this size LAPACK inverts a block; above it, halving keeps the work in level-3 BLAS. */
  private static final int INVERSION_BLOCK = 128;

  /**
   * The same for a solve with many right sides, where {@code dtrsm} has half the speed of {@code
   * dgemm}.
   */
  private static final int SOLVE_BLOCK = 64;

  private final Matrix square;

  private UpperTriangle(Matrix square) {
    square.requireStoredAs(square.rows(), square.rows());
    this.square = square;
  }

  /** A view of the upper triangle of a square matrix. */
  public static UpperTriangle of(Matrix square) {
    return new UpperTriangle(square);
  }

  /** The triangle whose entries {@link #packed} gave. */
  public static UpperTriangle unpack(int size, double[] packed) {
    return fromStartOf(SymmetricMatrix.wrap(size, packed).packed(), size);
  }

  private static UpperTriangle fromStartOf(double[] packed, int size) {
    Matrix square = Matrix.zeros(size, size);
    for (int j = 0, at = 0; j < size; at += ++j) {
      System.arraycopy(packed, at, square.data, j * square.stride, j + 1);
    }
    return of(square);
  }

  /**
   * Overwrites the upper triangle of a symmetric A with the U for which A = UᵀU.
   *
   * @throws NotPositiveDefiniteException if A is not positive definite in floating point
   */
  public static UpperTriangle cholesky(Matrix symmetric) {
    UpperTriangle factor = new UpperTriangle(symmetric);
    if (factor.size() > 0) {
      intW info = new intW(0);
      LAPACK_ROUTINES.dpotrf(
          "U", factor.size(), symmetric.data, symmetric.offset, symmetric.stride, info);
      if (info.val != 0) {
        throw new NotPositiveDefiniteException(info.val - 1);
      }
    }
    // OpenBLAS lets a NaN pivot through.
    for (int j = 0; j < factor.size(); j++) {
      if (!Double.isFinite(symmetric.get(j, j))) {
        throw new NotPositiveDefiniteException(j);
      }
    }
    return factor;
  }

  public int size() {
    return square.rows();
  }

  /** A copy of the entries, laid out as in {@link SymmetricMatrix}. */
  public double[] packed() {
    return SymmetricMatrix.ofUpper(square).packed();
  }

  /** A copy as a square matrix, with zeros below the diagonal. */
  public Matrix toMatrix() {
    Matrix copy = Matrix.zeros(size(), size());
    for (int j = 0; j < size(); j++) {
      copy.block(0, j, j + 1, 1).copyFrom(square.block(0, j, j + 1, 1));
    }
    return copy;
  }

  /** The logarithm of det U. */
  public double logDeterminant() {
    double sum = 0;
    for (int j = 0; j < size(); j++) {
      sum += Math.log(square.get(j, j));
    }
    return sum;
  }

  /** Overwrites B with Uᵀ B. */
  public void multiplyTransposed(Matrix b) {
    multiply("L", "T", 1, b);
  }

  private void multiply(String side, String operation, double scale, Matrix b) {
    requireOperand(side, b);
    if (b.rows() > 0 && b.columns() > 0) {
      BLAS_ROUTINES.dtrmm(
          side,
          "U",
          operation,
          "N",
          b.rows(),
          b.columns(),
          scale,
          square.data,
          square.offset,
          square.stride,
          b.data,
          b.offset,
          b.stride);
    }
  }

  /** Overwrites B with U⁻¹ B. */
  public void solve(Matrix b) {
    solve("L", "N", b);
  }

  /** Overwrites B with U⁻ᵀ B. */
  public void solveTransposed(Matrix b) {
    solve("L", "T", b);
  }

  /** Overwrites B with B U⁻¹. */
  public void solveOnRight(Matrix b) {
    solve("R", "N", b);
  }

  private void solve(String side, String operation, Matrix b) {
    requireOperand(side, b);
    if (Math.min(b.rows(), b.columns()) > SOLVE_BLOCK
        && square.hasRoomForBlocks()
        && b.hasRoomForBlocks()) {
      solveByHalves(side, operation, b);
    } else if (b.rows() > 0 && b.columns() > 0) {
      BLAS_ROUTINES.dtrsm(
          side,
          "U",
          operation,
          "N",
          b.rows(),
          b.columns(),
          1,
          square.data,
          square.offset,
          square.stride,
          b.data,
          b.offset,
          b.stride);
    }
  }

  private void solveByHalves(String side, String operation, Matrix b) {
    int half = size() / 16 * 8;
    int rest = size() - half;
    boolean left = side.equals("L");
    UpperTriangle first = of(square.block(0, 0, half, half));
    UpperTriangle second = of(square.block(half, half, rest, rest));
    Matrix corner = square.block(0, half, half, rest);
    Matrix early = left ? b.block(0, 0, half, b.columns()) : b.columnRange(0, half);
    Matrix late = left ? b.block(half, 0, rest, b.columns()) : b.columnRange(half, rest);
    if (left && operation.equals("N")) {
      second.solve(side, operation, late);
      early.addProduct(-1, corner, late);
      first.solve(side, operation, early);
    } else {
      first.solve(side, operation, early);
      late.addProduct(-1, left ? corner.transpose() : early, left ? early : corner);
      second.solve(side, operation, late);
    }
  }

  private void requireOperand(String side, Matrix b) {
    boolean left = side.equals("L");
    b.requireStoredAs(left ? size() : b.rows(), left ? b.columns() : size());
  }

  /** Overwrites U with its inverse, and returns it. */
  public UpperTriangle invert() {
    int half = size() / 2;
    if (size() > INVERSION_BLOCK) {
      int rest = size() - half;
      Matrix corner = square.block(0, half, half, rest);
      of(square.block(0, 0, half, half)).invert().multiply("L", "N", -1, corner);
      of(square.block(half, half, rest, rest)).invert().multiply("R", "N", 1, corner);
    } else if (size() > 0) {
      intW info = new intW(0);
      LAPACK_ROUTINES.dtrtri("U", "N", size(), square.data, square.offset, square.stride, info);
      if (info.val != 0) {
        throw new ArithmeticException("The triangle is singular");
      }
    }
    return this;
  }

  /** Overwrites U with D U, where D has this diagonal. */
  public void scaleRows(double[] diagonal) {
    for (int j = 0; j < size(); j++) {
      int column = square.offset + j * square.stride;
      for (int i = 0; i <= j; i++) {
        square.data[column + i] *= diagonal[i];
      }
    }
  }

  /** The diagonal of U Uᵀ. */
  public double[] squaredRowNorms() {
    double[] norms = new double[size()];
    for (int j = 0; j < size(); j++) {
      int column = square.offset + j * square.stride;
      for (int i = 0; i <= j; i++) {
        norms[i] += square.data[column + i] * square.data[column + i];
      }
    }
    return norms;
  }

  /** Uses U up: its storage is returned with U Uᵀ in the upper triangle. */
  public Matrix intoOuterProduct() {
    if (size() > 0) {
      LAPACK_ROUTINES.dlauum("U", size(), square.data, square.offset, square.stride, new intW(0));
    }
    return square;
  }

  private Object writeReplace() {
    double[] packed = packed();
    return new Serial(size(), Matrix.view(packed, 0, 1, packed.length));
  }

  /** A triangle as it is serialised, without the half of the square that it does not use. */
  private record Serial(int size, Matrix packed) implements Serializable {
    private Object readResolve() {
      return fromStartOf(packed.data, size);
    }
  }
}
