package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SparseFactor;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Optional;
import java.util.SplittableRandom;

/** The operator (A − shift)⁻¹. Not thread-safe. */
final class ShiftInvert {
  /** Where to try, as fractions of the room. Irregular, to miss the eigenvalues of lattices. */
  private static final double[] NUDGES = {0.00137, -0.0293, 0.0611, -0.1129, 0.1873, -0.2741};

  /** A backward error above this fraction of the norm is repaired by iterative refinement. */
  private static final double ACCURACY = 1e-11;

  private final SparseMatrix matrix;
  private final SparseFactor factor;
  private final double shift;
  private final double error;
  private final double norm;
  private final double clearance;
  private final boolean refines;
  private final double[] workspace;

  ShiftInvert(SparseMatrix matrix, Elimination elimination, double shift) {
    this.matrix = matrix;
    this.shift = shift;
    factor = elimination.factor(matrix, shift);
    error = factor.backwardError();
    norm = matrix.norm();
    refines = error > ACCURACY * norm;
    workspace = new double[SparseFactor.STRIP * matrix.size()];
    clearance = estimateClearance();
  }

  /**
   * Factors near a point, in a range of this width that holds about this many eigenvalues. The
   * shift is further from every eigenvalue than rounding can move one, so its inertia is right, and
   * further than a hundredth of their spacing, so it splits no cluster.
   */
  static Optional<ShiftInvert> near(
      SparseMatrix matrix, Elimination elimination, double point, double room, int eigenvalues) {
    for (double nudge : NUDGES) {
      ShiftInvert operator = new ShiftInvert(matrix, elimination, point + nudge * room);
      if (operator.clearance() > Math.max(16 * operator.error, 0.01 * room / eigenvalues)) {
        return Optional.of(operator);
      }
    }
    return Optional.empty();
  }

  /** The distance to the nearest eigenvalue, by inverse iteration: sharp when it is small. */
  private double estimateClearance() {
    SplittableRandom random = new SplittableRandom(1);
    Matrix x = Matrix.tabulate(size(), 1, (i, j) -> random.nextDouble() - 0.5);
    factor.solve(x, x, workspace);
    factor.solve(x, x, workspace);
    double before = x.squaredNorm(0);
    factor.solve(x, x, workspace);
    return Math.sqrt(before / x.squaredNorm(0));
  }

  int size() {
    return matrix.size();
  }

  double clearance() {
    return clearance;
  }

  double shift() {
    return shift;
  }

  int eigenvaluesBelow() {
    return factor.negativeCount();
  }

  /** Writes (A − shift)⁻¹ B into X. */
  void apply(Matrix b, Matrix x) {
    factor.solve(b, x, workspace);
    if (!refines) {
      return;
    }
    Matrix excess = shiftedProduct(x);
    subtract(excess, b);
    factor.solve(excess, excess, workspace);
    subtract(x, excess);
  }

  /** The product (A − shift) X. */
  Matrix shiftedProduct(Matrix x) {
    Matrix product = Matrix.zeros(size(), x.columns());
    double[] image = new double[size()];
    for (int j = 0; j < x.columns(); j++) {
      double[] column = x.columnToArray(j);
      matrix.multiply(column, image);
      for (int i = 0; i < size(); i++) {
        product.set(i, j, image[i] - shift * column[i]);
      }
    }
    return product;
  }

  /** About how far from A the matrix is that {@link #apply} solves with. */
  double roundingError() {
    return 16 * (refines ? Math.ulp(norm) : error);
  }

  private static void subtract(Matrix from, Matrix amount) {
    for (int j = 0; j < from.columns(); j++) {
      for (int i = 0; i < from.rows(); i++) {
        from.add(i, j, -amount.get(i, j));
      }
    }
  }
}
