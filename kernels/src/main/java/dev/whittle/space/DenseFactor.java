package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.linalg.UpperTriangle;
import java.util.function.Supplier;

/** A factor in one array, which LAPACK works on with every core. */
final class DenseFactor implements Equations.Factor {
  /** Below this size, waking the other cores takes longer than the work. */
  private static final int SHARED = 600;

  /** The doubles in a line of the processor's cache. */
  private static final int LINE = 8;

  private final UpperTriangle triangle;
  private boolean isInverted;

  private DenseFactor(UpperTriangle triangle) {
    this.triangle = triangle;
  }

  /**
   * A square to factor in. The usual sizes are powers of two, where the entries of a row would
   * evict each other from the cache and LAPACK would take a seventh longer. A gap between columns
   * cures that.
   */
  static Matrix room(int size) {
    int gap = size % (8 * LINE) == 0 ? LINE : 0;
    return Matrix.zeros(size + gap, size).block(0, 0, size, size);
  }

  static DenseFactor of(SymmetricMatrix gram, double[] diagonal, Matrix square) {
    int size = diagonal.length;
    Matrix precision = square.block(0, 0, size, size);
    gram.leading(size).scaleIntoUpper(diagonal, precision);
    for (int j = 0; j < size; j++) {
      precision.add(j, j, 1);
    }
    return new DenseFactor(shared(size, () -> UpperTriangle.cholesky(precision)));
  }

  @Override
  public double logDeterminant() {
    return triangle.logDeterminant();
  }

  @Override
  public void solve(Matrix b) {
    triangle.solve(b);
  }

  @Override
  public void solveTransposed(Matrix b) {
    triangle.solveTransposed(b);
  }

  @Override
  public double[] inverseDiagonal() {
    return inverse().squaredRowNorms();
  }

  @Override
  public double[] tabulateVariance(Evaluator evaluator, double[] scales) {
    UpperTriangle root = inverse();
    root.scaleRows(scales);
    return evaluator.tabulateVariance(root);
  }

  private UpperTriangle inverse() {
    if (!isInverted) {
      shared(triangle.size(), triangle::invert);
      isInverted = true;
    }
    return triangle;
  }

  private static UpperTriangle shared(int size, Supplier<UpperTriangle> work) {
    return size < SHARED ? work.get() : Netlib.onAllCores(work);
  }
}
