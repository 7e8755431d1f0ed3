package dev.whittle.inference;

/** The posterior mean and variance of the field, without noise, at a block of targets. */
public record Prediction(double[] mean, double[] variance) {
  public double sd(int target) {
    return Math.sqrt(variance[target]);
  }
}
