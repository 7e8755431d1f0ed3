package dev.whittle.inference;

import dev.whittle.linalg.Matrix;

/** The posterior mean and variance of the field, without noise, at a block of targets. */
public record Prediction(double[] mean, double[] variance) {
  public double sd(int target) {
    return Math.sqrt(variance[target]);
  }

  /** A row for each target, with the mean and then the variance. */
  public Matrix toMatrix() {
    return Matrix.tabulate(mean.length, 2, (i, k) -> k == 0 ? mean[i] : variance[i]);
  }
}
