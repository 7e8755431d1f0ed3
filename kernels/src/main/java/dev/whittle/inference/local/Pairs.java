package dev.whittle.inference.local;

import dev.whittle.linalg.small.Loops;
import dev.whittle.space.Points;

/**
 * The pairs among a point's neighbours and the point, which comes last. An array over pairs is the
 * lower triangle of a matrix, column by column. One thread reuses it from point to point.
 */
final class Pairs {
  /** For each coordinate, the squared gap of each pair. */
  final double[][] gaps;

  /** Each pair's distance in each component's table. */
  final double[][] distances;

  /** Each pair's covariance under each component. */
  final double[][] parts;

  private final double[] along;
  private final double[] sum;
  private int size;
  private int computed;

  /** Room for so many neighbours. */
  Pairs(LocalKernel kernel, int capacity) {
    int room = (capacity + 1) * (capacity + 2) / 2 + Loops.OVERRUN;
    gaps = new double[kernel.embedding().coordinates().size()][room];
    distances = new double[kernel.components().size()][room];
    parts = new double[kernel.components().size()][room];
    along = new double[capacity + 1 + Loops.OVERRUN];
    sum = new double[room];
  }

  /** A new array with room for every pair. */
  double[] newArray() {
    return new double[sum.length];
  }

  int count() {
    return computed;
  }

  /** Takes the pairs of a point, and returns their covariances, which last until the next call. */
  double[] covariances(
      LocalKernel kernel, Points nodes, int[] neighbours, int count, Points points, int point) {
    return covariances(kernel, nodes, neighbours, count, points, point, count, count + 1);
  }

  /**
   * The first few columns alone, of the triangle in which the point has some place and the
   * neighbours the others. The place is the first or the last.
   */
  double[] covariances(
      LocalKernel kernel,
      Points nodes,
      int[] neighbours,
      int count,
      Points points,
      int point,
      int place,
      int columns) {
    size = count + 1;
    computed = columns * size - columns * (columns - 1) / 2;
    int first = place == 0 ? 1 : 0;
    for (int a = 0; a < gaps.length; a++) {
      for (int j = 0; j < count; j++) {
        along[first + j] = nodes.get(neighbours[j], a);
      }
      along[place] = points.get(point, a);
      Loops.FASTEST.squaredGaps(along, size, columns, gaps[a]);
    }
    double[] total = parts[0];
    for (int k = 0; k < parts.length; k++) {
      kernel.components().get(k).distances(gaps, computed, distances[k]);
      kernel.components().get(k).covariancesAt(distances[k], computed, parts[k]);
      total = k == 0 ? total : add(total, parts[k]);
    }
    return total;
  }

  private double[] add(double[] a, double[] b) {
    for (int p = 0, count = count(); p < count; p++) {
      sum[p] = a[p] + b[p];
    }
    return sum;
  }

  /** Writes the weights of the pairs under which a symmetric matrix M sums to aᵀMb. */
  void weights(double[] a, double[] b, double[] into) {
    for (int j = 0, start = 0; j < size; start += size - ++j) {
      double aj = a[j];
      double bj = b[j];
      into[start + j] = aj * bj;
      for (int i = j + 1; i < size; i++) {
        into[start + i] = a[i] * bj + aj * b[i];
      }
    }
  }

  /** The variance of the point less a weighted sum of its neighbours, given the covariances. */
  double errorOf(double[] weights, double[] covariances) {
    double[] lambda = new double[size];
    for (int j = 0; j < size; j++) {
      lambda[j] = j < size - 1 ? -weights[j] : 1;
    }
    double[] ofPairs = newArray();
    weights(lambda, lambda, ofPairs);
    return Loops.FASTEST.dot(ofPairs, covariances, count());
  }
}
