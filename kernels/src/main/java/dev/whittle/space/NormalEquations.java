package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.util.stream.IntStream;

/**
 * All that regression on a basis needs of the observations, held in this process. Φ is the n × rank
 * matrix of the functions at the observations, and the diagonal W holds their weights. The columns
 * of Z are the {@linkplain Totals channels}: the constant 1, each covariate, and the values. Get
 * one from {@link Sketch#normalEquations}. Inference only reads it, so threads may share it.
 *
 * @param gram ΦᵀWΦ, rank × rank
 * @param projections ΦᵀWZ, rank × channels. Each channel but the first has had a typical value
 *     taken off, which the totals record.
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
