package dev.whittle.inference;

import dev.whittle.linalg.Matrix;
import java.util.stream.IntStream;

/** The covariance of some values, as they are observed one after another. Not thread-safe. */
public final class Conditioned {
  private final Matrix prior;
  private final double[] variances;

  /** The covariance is now the prior's less L Lᵀ, for the first columns L of this. */
  private final Matrix explained;

  private int observed;

  /** Takes a full symmetric matrix, which it leaves unchanged, and room for this many steps. */
  public Conditioned(Matrix covariance, int capacity) {
    this.prior = covariance;
    this.variances =
        IntStream.range(0, covariance.rows()).mapToDouble(i -> covariance.get(i, i)).toArray();
    this.explained = Matrix.zeros(covariance.rows(), capacity);
  }

  public double variance(int i) {
    return Math.max(0, variances[i]);
  }

  /** The present covariance times some vectors. */
  public Matrix times(Matrix vectors) {
    Matrix product = prior.times(vectors);
    if (observed > 0) {
      Matrix past = explained.columnRange(0, observed);
      product.addProduct(-1, past, past.transpose().times(vectors));
    }
    return product;
  }

  /** Observes one value with noise, and returns the l such that the covariance falls by l lᵀ. */
  public Matrix observe(int i, double noise) {
    Matrix column = prior.columnRange(i, 1).copy();
    if (observed > 0) {
      column.addProduct(
          -1, explained.columnRange(0, observed), explained.block(i, 0, 1, observed).transpose());
    }
    double total = variance(i) + noise;
    for (int j = 0; j < variances.length; j++) {
      double entry = total > 0 ? column.get(j, 0) / Math.sqrt(total) : 0;
      explained.set(j, observed, entry);
      variances[j] -= entry * entry;
    }
    return explained.columnRange(observed++, 1);
  }
}
