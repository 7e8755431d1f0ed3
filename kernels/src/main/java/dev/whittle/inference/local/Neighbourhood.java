package dev.whittle.inference.local;

import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Points;
import java.util.Arrays;

/** The kriging system of one point and its neighbours. One thread reuses it from point to point. */
final class Neighbourhood {
  /** Keeps smooth kernels positive definite despite their table's error, as a share of variance. */
  private static final double JITTER = 1e-11;

  private final Matrix square;
  private final double[][] coordinates;

  /**
   * For each coordinate, the squared gap of each pair i ≤ j, at i + j (j + 1) / 2. The point is
   * last.
   */
  final double[][] gaps;

  /** The same pairs' covariance under each component. */
  final double[][] covariances;

  private int[] neighbours = new int[0];

  Neighbourhood(int capacity, LocalKernel kernel) {
    int dimension = kernel.embedding().coordinates().size();
    int pairs = (capacity + 1) * (capacity + 2) / 2;
    square = Matrix.zeros(capacity + 1, capacity + 1);
    coordinates = new double[dimension][capacity + 1];
    gaps = new double[dimension][pairs];
    covariances = new double[kernel.components().size()][pairs];
  }

  /**
   * A point's solved system.
   *
   * @param factor the U with UᵀU the covariance of the neighbours' values
   * @param whitened U⁻ᵀ times the neighbours' channels, and in a last column their covariance with
   *     the point
   * @param variance the mean square error of the kriged field at the point
   */
  record Solved(UpperTriangle factor, Matrix whitened, double variance) {
    /** A channel, kriged to the point. */
    double smoothed(int channel) {
      double sum = 0;
      for (int j = 0; j < whitened.rows(); j++) {
        sum += whitened.get(j, channel) * whitened.get(j, whitened.columns() - 1);
      }
      return sum;
    }

    /** Each neighbour's surprise, in sds, given those before it. */
    double[] innovations(Trend trend) {
      double[] innovations = new double[whitened.rows()];
      for (int c = 0; c < trend.channels(); c++) {
        for (int j = 0; j < innovations.length; j++) {
          innovations[j] += whitened.get(j, c) * trend.residual().get(c, 0);
        }
      }
      return innovations;
    }

    /** The kriging weights. */
    double[] weights() {
      Matrix weights = whitened.columnRange(whitened.columns() - 1, 1).copy();
      factor.solve(weights);
      return weights.toArray();
    }
  }

  int pairs() {
    return (neighbours.length + 1) * (neighbours.length + 2) / 2;
  }

  /**
   * Solves for a point. The result lasts until the next call.
   *
   * @throws NotPositiveDefiniteException if rounding swamps the noise
   */
  Solved solve(LocalKernel kernel, CellTable cells, int[] chosen, Points points, int point) {
    neighbours = chosen;
    int count = neighbours.length;
    measure(cells, points, point);
    for (int k = 0; k < covariances.length; k++) {
      kernel.components().get(k).covariances(gaps, pairs(), covariances[k]);
    }
    for (int j = 0, pair = 0; j <= count; j++) {
      for (int i = 0; i <= j; i++, pair++) {
        square.set(
            i, j, covariances[0][pair] + (covariances.length > 1 ? covariances[1][pair] : 0));
      }
    }
    double prior = kernel.variance();

    for (int j = 0; j < count; j++) {
      square.add(j, j, kernel.values().noise() / cells.weights()[neighbours[j]] + JITTER * prior);
    }
    int channels = cells.means().dimension();
    Matrix whitened =
        Matrix.tabulate(
            count,
            channels + 1,
            (j, c) -> c < channels ? cells.means().get(neighbours[j], c) : square.get(j, count));
    UpperTriangle factor = UpperTriangle.cholesky(square.block(0, 0, count, count));
    factor.solveTransposed(whitened);
    return new Solved(factor, whitened, Math.max(0, prior - whitened.squaredNorm(channels)));
  }

  private void measure(CellTable cells, Points points, int point) {
    int count = neighbours.length;
    for (int a = 0; a < gaps.length; a++) {
      double[] along = coordinates[a];
      double[] gap = gaps[a];
      for (int j = 0; j < count; j++) {
        along[j] = cells.points().get(neighbours[j], a);
      }
      along[count] = points.get(point, a);
      for (int j = 0, start = 0; j <= count; start += ++j) {
        for (int i = 0; i <= j; i++) {
          gap[start + i] = (along[i] - along[j]) * (along[i] - along[j]);
        }
      }
    }
  }

  /** The weights of the neighbours and then of the point in the kriging error. */
  static double[] errorWeights(double[] weights) {
    double[] lambda = new double[weights.length + 1];
    Arrays.setAll(lambda, j -> j < weights.length ? -weights[j] : 1);
    return lambda;
  }

  /** Writes the weights of the pairs under which a symmetric matrix M sums to aᵀMb. */
  static void pairWeights(double[] a, double[] b, double[] into) {
    for (int j = 0, start = 0; j < a.length; start += ++j) {
      for (int i = 0; i < j; i++) {
        into[start + i] = a[i] * b[j] + a[j] * b[i];
      }
      into[start + j] = a[j] * b[j];
    }
  }
}
