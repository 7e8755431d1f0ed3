package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;

/**
 * What inference needs of the {@linkplain NormalEquations normal equations}. It reaches the rank ×
 * rank Gram matrix G = ΦᵀWΦ only through a factorisation, so G may lie in this process or be spread
 * over many.
 */
@Api
public interface Equations {
  Basis basis();

  /** ΦᵀWZ, with a column for each of the {@linkplain Totals channels}. */
  @Internal
  Matrix projections();

  Totals totals();

  /** The diagonal of G. */
  @Internal
  double[] gramDiagonal();

  /** The number of functions. */
  default int size() {
    return projections().rows();
  }

  Workspace newWorkspace();

  /** Room whose factors are Cholesky's, so that a seed gives the same draws wherever G lies. */
  default Workspace newTriangularWorkspace() {
    return newWorkspace();
  }

  /** Room for one factor at a time. */
  interface Workspace {
    /** Room in this process. */
    static Workspace of(SymmetricMatrix gram) {
      Matrix square = DenseFactor.room(gram.size());
      return diagonal -> DenseFactor.of(gram, diagonal, square);
    }

    /**
     * Factors A = I + D G D on as many leading functions as D has entries. The factor before it is
     * lost.
     *
     * @throws dev.whittle.linalg.NotPositiveDefiniteException if rounding swamps the identity
     */
    Factor factor(double[] diagonal);
  }

  /** A square U with A = UᵀU. */
  interface Factor {
    /** The logarithm of det U. */
    double logDeterminant();

    /** Overwrites B with U⁻¹ B. */
    void solve(Matrix b);

    /** Overwrites B with U⁻ᵀ B. */
    void solveTransposed(Matrix b);

    /** The diagonal of A⁻¹. Afterwards the factor may serve only {@link #tabulateVariance}. */
    double[] inverseDiagonal();

    /** The evaluator's table for the root diag(scales) U⁻¹. It may use the factor up. */
    double[] tabulateVariance(Evaluator evaluator, double[] scales);
  }
}
