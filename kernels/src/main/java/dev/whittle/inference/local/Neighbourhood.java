package dev.whittle.inference.local;

import dev.whittle.inference.Trend;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.small.SmallCholesky;
import dev.whittle.space.Points;

/**
 * The kriging system of one point and its noisy neighbours. One thread reuses it from point to
 * point, and each result describes the point that was solved last.
 */
final class Neighbourhood {
  /** Keeps smooth kernels positive definite despite their table's error, as a share of variance. */
  private static final double JITTER = 1e-11;

  final Pairs pairs;

  private final LocalKernel kernel;
  private final CellTable cells;
  private final double prior;

  /** The neighbours' covariance. Below it come the point's row, and then one for each channel. */
  private final SmallCholesky factor;

  private int count;

  Neighbourhood(int capacity, LocalKernel kernel, CellTable cells) {
    this.kernel = kernel;
    this.cells = cells;
    prior = kernel.variance();
    pairs = new Pairs(kernel, capacity);
    factor = new SmallCholesky(capacity + 1 + cells.means().dimension());
  }

  /**
   * Solves for a point.
   *
   * @throws NotPositiveDefiniteException if rounding swamps the noise
   */
  void solve(int[] neighbours, Points points, int point) {
    count = neighbours.length;
    int channels = cells.means().dimension();
    double noise = kernel.values().noise();
    factor.load(pairs.covariances(kernel, cells.points(), neighbours, count, points, point), count);
    for (int j = 0; j < count; j++) {
      factor.set(j, j, factor.get(j, j) + noise / cells.weights()[neighbours[j]] + JITTER * prior);
      for (int c = 0; c < channels; c++) {
        factor.set(count + 1 + c, j, cells.means().get(neighbours[j], c));
      }
    }
    int leftOut = factor.factor(count + 1 + channels, 0);
    if (leftOut >= 0) {
      throw new NotPositiveDefiniteException(leftOut);
    }
  }

  /** The mean square error of the kriged field at the point. */
  double variance() {
    return Math.max(0, prior - factor.dot(count, count));
  }

  /** A channel, kriged to the point. */
  double smoothed(int channel) {
    return factor.dot(count, count + 1 + channel);
  }

  /** The weights of the neighbours, and then of the point, in the kriging error. */
  double[] errorWeights() {
    double[] weights = new double[count + 1];
    for (int j = 0; j < count; j++) {
      weights[j] = -factor.get(count, j);
    }
    factor.solveTransposed(weights);
    weights[count] = 1;
    return weights;
  }

  /** The inverse covariance times the neighbours' residuals from a trend, and then a zero. */
  double[] dual(Trend trend) {
    double[] dual = new double[count + 1];
    for (int c = 0; c < trend.channels(); c++) {
      for (int j = 0; j < count; j++) {
        dual[j] += factor.get(count + 1 + c, j) * trend.residual().get(c, 0);
      }
    }
    factor.solveTransposed(dual);
    return dual;
  }
}
