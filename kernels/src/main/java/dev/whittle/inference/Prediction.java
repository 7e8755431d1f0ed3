package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;

/**
 * The posterior of trend plus field at a block of targets. Each array has an entry for each target,
 * and is not copied.
 *
 * @param variance leaves out the noise. For a new observation of weight w, add noise / w.
 */
@Api
public record Prediction(double[] mean, double[] variance) {
  /** Later releases may add components. */
  @Internal
  public Prediction {}

  public double sd(int target) {
    return Math.sqrt(variance[target]);
  }

  /** A row for each target, with the mean and then the variance. */
  @Internal
  public Matrix toMatrix() {
    return Matrix.tabulate(mean.length, 2, (i, k) -> k == 0 ? mean[i] : variance[i]);
  }
}
