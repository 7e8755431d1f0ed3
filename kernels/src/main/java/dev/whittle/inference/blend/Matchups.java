package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Differences between platforms at the same place. A dense platform p is kriged to a cell of
 * another, q, so that the field cancels:
 *
 * <pre>difference = error[p] − error[q] + noise</pre>
 *
 * <p>Only these tell a correlated error from the field. Immutable and thread-safe.
 */
final class Matchups implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The neighbours of a point come in equal numbers from each platform q, so that a few good buoys
   * are not crowded out.
   */
  private static final int NEIGHBOURS = 28;

  private static final int FEWEST_OF_EACH = 6;

  /**
   * A neighbour fades, by a growing noise, from this share of the way to dropping out. So a map has
   * no steps.
   */
  private static final double FADE = 0.7;

  final Points points;

  /** Each matchup's p. */
  final int[] dense;

  /** Each matchup's q. The matchups of one q are consecutive, and in a random order. */
  final int[] sparse;

  private final double[] metric;

  /** Where each q's matchups start, and last their number. */
  private final int[] starts;

  private final CellTree[] trees;

  /** A mean and a variance. */
  record Normal(double mean, double variance) {}

  /** Some matchups, with what their noise gains as a share of the kernel's variance. */
  record Near(int[] matchups, double[] doubts) {}

  Matchups(Points points, int[] dense, int[] sparse, double[] metric) {
    this.points = points;
    this.dense = dense;
    this.sparse = sparse;
    this.metric = metric;
    starts =
        IntStream.rangeClosed(0, sparse.length)
            .filter(m -> m == 0 || m == sparse.length || sparse[m] != sparse[m - 1])
            .toArray();
    trees =
        IntStream.range(1, starts.length)
            .mapToObj(g -> new CellTree(points.slice(starts[g - 1], starts[g]), metric))
            .toArray(CellTree[]::new);
  }

  int count() {
    return sparse.length;
  }

  /**
   * The matchups before some index that are nearest to an ambient point.
   *
   * @param reach the farthest that they may be, in the metric
   */
  Near near(Points others, int point, int before, double reach) {
    Nearest nearest = new Nearest(Math.max(FEWEST_OF_EACH, NEIGHBOURS / Math.max(1, trees.length)));
    IntStream.Builder found = IntStream.builder();
    DoubleStream.Builder doubts = DoubleStream.builder();
    for (int g = 0; g < trees.length && starts[g] < before; g++) {
      trees[g].search(others, point, CellTree.Filter.before(before - starts[g]), nearest);
      double edge = Math.min(reach * reach, nearest.bound());
      for (int rank = 0; rank < nearest.count() && nearest.distance(rank) < edge; rank++) {
        double way = nearest.distance(rank) / edge;
        found.add(starts[g] + nearest.cell(rank));
        doubts.add(way > FADE ? Math.min(1e6, Math.pow((way - FADE) / (1 - way), 4)) : 0);
      }
    }
    return new Near(found.build().toArray(), doubts.build().toArray());
  }

  /**
   * Kriges error[p] − error[q] at an ambient point.
   *
   * @param q negative for error[p] alone
   * @param differences each matchup's, less the platforms' biases
   * @param noises the variance of each one's noise
   */
  Normal krige(
      ErrorKernel kernel,
      int p,
      int q,
      Points others,
      int point,
      Near near,
      IntToDoubleFunction differences,
      IntToDoubleFunction noises) {
    int[] chosen = near.matchups;
    Matrix square = Matrix.zeros(chosen.length, chosen.length);
    Matrix right = Matrix.zeros(chosen.length, 2);
    for (int j = 0; j < chosen.length; j++) {
      int m = chosen[j];
      for (int i = 0; i <= j; i++) {
        square.set(i, j, covariance(kernel, dense[m], sparse[m], points, m, chosen[i]));
      }
      square.add(j, j, noises.applyAsDouble(m) + (near.doubts[j] + 1e-9) * square.get(j, j));
      right.set(j, 0, covariance(kernel, p, q, others, point, m));
      right.set(j, 1, differences.applyAsDouble(m));
    }
    UpperTriangle.cholesky(square).solveTransposed(right);
    double mean = 0;
    for (int j = 0; j < chosen.length; j++) {
      mean += right.get(j, 0) * right.get(j, 1);
    }
    return new Normal(
        mean,
        Math.max(
            0, kernel.variances()[p] + (q < 0 ? 0 : kernel.variances()[q]) - right.squaredNorm(0)));
  }

  private double covariance(
      ErrorKernel kernel, int p, int q, Points others, int point, int matchup) {
    return loaded(kernel, p, others, point, matchup) - loaded(kernel, q, others, point, matchup);
  }

  /** The covariance of one platform's error at a point with a matchup. */
  private double loaded(ErrorKernel kernel, int platform, Points others, int point, int matchup) {
    int sign = platform == dense[matchup] ? 1 : platform == sparse[matchup] ? -1 : 0;
    return sign == 0 ? 0 : sign * kernel.covariance(platform, others, point, points, matchup);
  }

  void store(NamedArrays arrays) {
    arrays.put("points", points.coordinates());
    arrays.putInts("dense", dense);
    arrays.putInts("sparse", sparse);
    arrays.put("metric", metric);
  }

  static Matchups restore(NamedArrays arrays) {
    double[] metric = arrays.get("metric");
    return new Matchups(
        new Points(metric.length, arrays.get("points")),
        arrays.ints("dense"),
        arrays.ints("sparse"),
        metric);
  }

  double[] metric() {
    return metric;
  }
}
