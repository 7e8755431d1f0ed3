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

  private final UpperTriangle triangle;
  private boolean isInverted;

  private DenseFactor(UpperTriangle triangle) {
    this.triangle = triangle;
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
