package dev.whittle.inference;

import dev.whittle.linalg.Matrix;

/**
 * The derivatives of a log likelihood with respect to the logarithms of some parameters.
 *
 * @param information a positive semidefinite estimate of minus the Hessian
 */
public record Slope(double[] gradient, Matrix information) {}
