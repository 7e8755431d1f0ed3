package dev.whittle.space.nodal;

import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.eigen.Eigenpairs;
import dev.whittle.linalg.eigen.Selection;
import dev.whittle.space.Truncation;
import java.util.Arrays;

/**
 * The smallest eigenpairs of a {@link NodeSpace}'s operator.
 *
 * @param residuals the norm ‖A u − λ u‖ of each pair
 * @param wholeRank the most leading pairs that split no repeated eigenvalue
 * @param vectors the orthonormal eigenvectors, in its leading columns
 */
public record NodeSpectrum(
    double[] eigenvalues, double[] residuals, int wholeRank, NodeVectors vectors) {
  /** Runs a plan in this process. */
  public static NodeSpectrum solve(EigenPlan plan) {
    EigenPlan.Solution solution = Netlib.onAllCores(plan::solve);
    Eigenpairs pairs = solution.pairs();
    return new NodeSpectrum(
        pairs.values(),
        pairs.residuals(),
        solution.selection().wholeCount(),
        new NodeVectors.Held(pairs.vectors()));
  }

  public int rank() {
    return eigenvalues.length;
  }

  /** The first pairs alone. */
  NodeSpectrum leading(int count) {
    int whole =
        count < rank()
            ? Selection.wholeCount(eigenvalues, count, 1e-12 * eigenvalues[rank() - 1])
            : wholeRank;
    return new NodeSpectrum(
        Arrays.copyOf(eigenvalues, count), Arrays.copyOf(residuals, count), whole, vectors);
  }

  /** The pairs that a truncation asks for. If it leaves their number open, no tie is split. */
  public NodeSpectrum cut(Truncation truncation) {
    return leading(NodeSpace.askedPairs(truncation).orElse(wholeRank > 0 ? wholeRank : rank()));
  }
}
