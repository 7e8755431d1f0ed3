package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.util.stream.IntStream;

/**
 * The data as a basis sees them.
 *
 * @param gram ΦᵀWΦ
 * @param projections ΦᵀWZ, with a column for each of the {@linkplain Totals channels}
 */
@Api
public record NormalEquations(Basis basis, SymmetricMatrix gram, Matrix projections, Totals totals)
    implements Equations {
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

  @Override
  public Workspace newWorkspace() {
    return LowRankWorkspace.of(gram, totals.rows());
  }

  @Override
  public Workspace newTriangularWorkspace() {
    return Workspace.of(gram);
  }

  @Override
  public double[] gramDiagonal() {
    return IntStream.range(0, size()).mapToDouble(j -> gram.get(j, j)).toArray();
  }
}
