package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;

/**
 * The data as a basis sees them.
 *
 * @param gram ΦᵀWΦ; it may cover only the basis's leading functions
 * @param projections ΦᵀWZ, with a column for each of the {@linkplain Totals channels}
 */
public record NormalEquations(
    Basis basis, SymmetricMatrix gram, Matrix projections, Totals totals) {
  /** Expands statistics that the basis's own sketcher gathered. */
  public static NormalEquations of(Basis basis, Statistics statistics) {
    return of(basis, basis.sketcher(), statistics);
  }

  static NormalEquations of(Basis basis, Sketcher sketcher, Statistics statistics) {
    return new NormalEquations(
        basis,
        sketcher.gram(statistics.sums().quadratic()),
        sketcher.project(statistics.sums().linear()),
        statistics.totals());
  }

  public int size() {
    return gram.size();
  }

  /** A view for the basis's first functions alone. */
  public NormalEquations leading(int count) {
    return new NormalEquations(
        basis, gram.leading(count), projections.block(0, 0, count, totals.channels()), totals);
  }
}
