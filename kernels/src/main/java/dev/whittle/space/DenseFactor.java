package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.SymmetricMatrix;
import dev.whittle.linalg.UpperTriangle;

/** A factor in one array, which LAPACK works on with every core. */
record DenseFactor(UpperTriangle triangle) implements Equations.Factor {
  static DenseFactor of(SymmetricMatrix gram, double[] diagonal, Matrix square) {
    int size = diagonal.length;
    Matrix precision = square.block(0, 0, size, size);
    gram.leading(size).scaleIntoUpper(diagonal, precision);
    for (int j = 0; j < size; j++) {
      precision.add(j, j, 1);
    }
    return new DenseFactor(Netlib.onAllCores(() -> UpperTriangle.cholesky(precision)));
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
    return Netlib.onAllCores(triangle::invert).squaredRowNorms();
  }

  @Override
  public double[] tabulateVariance(Evaluator evaluator, double[] scales) {
    UpperTriangle root = Netlib.onAllCores(triangle::invert);
    root.scaleRows(scales);
    return evaluator.tabulateVariance(root);
  }
}
