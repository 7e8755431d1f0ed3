package dev.whittle.inference.series.near;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;

/**
 * The last of some looks, regressed on the others.
 *
 * @param root the Cholesky factor of their covariance
 * @param contrast the combination of them all that is the last one's error: minus the weights, and
 *     then 1
 * @param variance that of the error
 */
public record Regression(UpperTriangle root, double[] contrast, double variance) {
  /** Factors the upper triangle of their covariance in place. */
  public static Regression of(Matrix covariance) {
    UpperTriangle root = UpperTriangle.cholesky(covariance);
    int last = covariance.rows() - 1;
    double sd = covariance.get(last, last);
    double[] contrast = new double[last + 1];
    contrast[last] = sd;
    root.solve(Matrix.view(contrast, 0, contrast.length, 1));
    return new Regression(root, contrast, sd * sd);
  }

  /** What the others predict of the last, from a vector that has an entry for each cell. */
  double predicted(Looks looks, double[] vector) {
    double sum = 0;
    for (int j = 0; j < contrast.length - 1; j++) {
      sum -= contrast[j] * vector[looks.cell(j)];
    }
    return sum;
  }

  /** The error of that, where the last is a cell too. */
  public double error(Looks looks, double[] vector) {
    return vector[looks.cell(contrast.length - 1)] - predicted(looks, vector);
  }
}
