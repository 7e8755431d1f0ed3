package dev.whittle.inference.local;

import dev.whittle.linalg.small.Loops;
import java.util.List;

/**
 * How two quadratic forms in the covariance of some {@link Pairs} change, to first order, from a
 * kernel to each of some that are very near it. One thread reuses it.
 *
 * <p>A component that keeps its table changes only through its variance and its distances, so one
 * sweep over the pairs serves all its length scales. One that has another table, for another ν or
 * on a curved space, keeps its distances.
 */
final class KernelChanges {
  private final LocalKernel kernel;
  private final List<LocalKernel> moved;
  private final Pairs pairs;

  /** For each form, the weight of each pair. */
  private final double[][] weights;

  private final double[] slopes;
  private final double[] work;

  KernelChanges(LocalKernel kernel, List<LocalKernel> moved, Pairs pairs) {
    this.kernel = kernel;
    this.moved = moved;
    this.pairs = pairs;
    weights = new double[][] {pairs.newArray(), pairs.newArray()};
    slopes = pairs.newArray();
    work = pairs.newArray();
  }

  /** The changes in λᵀKλ, and then in λᵀKα, for each moved kernel. */
  double[][] of(double[] lambda, double[] alpha) {
    pairs.weights(lambda, lambda, weights[0]);
    pairs.weights(lambda, alpha, weights[1]);
    double[][] changes = new double[weights.length][moved.size()];
    for (int k = 0; k < pairs.parts.length; k++) {
      addWithSameTable(k, changes);
      addWithOtherTable(k, changes);
    }
    return changes;
  }

  private void addWithSameTable(int k, double[][] changes) {
    Component before = kernel.components().get(k);
    int count = pairs.count();
    before.slopesAt(pairs.distances[k], count, slopes);
    for (int form = 0; form < weights.length; form++) {
      multiply(weights[form], slopes, work, count);
      double whole = Loops.FASTEST.dot(weights[form], pairs.parts[k], count);
      double[] along = new double[pairs.gaps.length];
      for (int a = 0; a < along.length; a++) {
        along[a] = Loops.FASTEST.dot(work, pairs.gaps[a], count);
      }
      for (int m = 0; m < moved.size(); m++) {
        Component after = moved.get(m).components().get(k);
        if (after.sharesTable(before)) {
          changes[form][m] += (after.variance() - before.variance()) / before.variance() * whole;
          for (int a = 0; a < along.length; a++) {
            changes[form][m] += (after.scale(a) - before.scale(a)) * along[a];
          }
        }
      }
    }
  }

  private void addWithOtherTable(int k, double[][] changes) {
    int count = pairs.count();
    for (int m = 0; m < moved.size(); m++) {
      Component after = moved.get(m).components().get(k);
      if (!after.sharesTable(kernel.components().get(k))) {
        after.covariancesAt(pairs.distances[k], count, work);
        subtract(pairs.parts[k], work, count);
        for (int form = 0; form < weights.length; form++) {
          changes[form][m] += Loops.FASTEST.dot(weights[form], work, count);
        }
      }
    }
  }

  private static void multiply(double[] a, double[] b, double[] into, int count) {
    for (int p = 0; p < count; p++) {
      into[p] = a[p] * b[p];
    }
  }

  private static void subtract(double[] amounts, double[] from, int count) {
    for (int p = 0; p < count; p++) {
      from[p] -= amounts[p];
    }
  }
}
