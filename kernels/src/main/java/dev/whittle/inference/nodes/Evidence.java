package dev.whittle.inference.nodes;

/**
 * The parts of a log marginal likelihood, for observations with the covariance K.
 *
 * @param misfit rᵀK⁻¹r, for the values r less their trend
 * @param logDeterminant log det K
 */
public record Evidence(double misfit, double logDeterminant, double rows) {
  /** The log marginal likelihood under a multiple of K. */
  public double at(double scale) {
    return -(misfit / scale + logDeterminant + rows * Math.log(2 * Math.PI * scale)) / 2;
  }

  /** The multiple under which the data are likeliest. */
  public double bestScale() {
    return misfit / rows;
  }
}
