package dev.whittle.inference.search;

import dev.whittle.linalg.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The derivatives of a log likelihood with respect to the logarithms of some parameters.
 *
 * @param information a positive semidefinite estimate of minus the Hessian
 * @param bend corrects a straight move so that it follows a curved ridge of the likelihood
 */
public record GradientAndInformation(
    double[] gradient, Matrix information, UnaryOperator<double[]> bend) {
  /** Derivatives whose moves stay straight. */
  public GradientAndInformation(double[] gradient, Matrix information) {
    this(gradient, information, UnaryOperator.identity());
  }

  /** The derivatives of the sum of two likelihoods. */
  public GradientAndInformation plus(GradientAndInformation other) {
    double[] sum = new double[gradient.length];
    Arrays.setAll(sum, a -> gradient[a] + other.gradient[a]);
    return new GradientAndInformation(sum, information.plus(other.information), bend);
  }
}
