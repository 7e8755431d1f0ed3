package dev.whittle.inference.nodes;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Predictor;
import dev.whittle.inference.Trend;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.NodeField;
import java.util.Arrays;

/**
 * A field on the nodes that have observations, and nowhere else. Where those are few, its
 * likelihood costs far less than that of the whole space, and is the same.
 *
 * <p>Let C be the prior covariance of those nodes, and the diagonal D² hold their weights over the
 * noise. Everything follows from the factor of B = I + D C D, in which no weight is too small.
 */
public final class DenseRegression {
  /** Beyond this many nodes the cube of their number is no longer negligible. */
  public static final int MOST_NODES = 500;

  private final int[] nodes;
  private final int size;
  private final Matrix covariance;
  private final double[] roots;
  private final UpperTriangle factor;

  /** U⁻ᵀ D times each channel's averages at the nodes, for B = UᵀU. */
  private final Matrix whitened;

  private final Trend trend;
  private final double misfit;
  private final double logDeterminant;
  private final double rows;

  /**
   * Conditions a prior.
   *
   * @param covariance that of the {@linkplain NodeSums#observed observed nodes}
   * @throws dev.whittle.linalg.NotPositiveDefiniteException if rounding swamps the noise
   */
  public DenseRegression(
      Matrix covariance, double noise, NodeSums sums, double[] shifts, Mean mean) {
    this.covariance = covariance;
    nodes = sums.observed();
    size = sums.weights().length;
    rows = (double) sums.count();
    roots =
        Arrays.stream(nodes).mapToDouble(node -> Math.sqrt(sums.weights()[node] / noise)).toArray();
    Matrix system = covariance.copy();
    for (int j = 0; j < nodes.length; j++) {
      for (int i = 0; i <= j; i++) {
        system.set(i, j, roots[i] * system.get(i, j) * roots[j] + (i == j ? 1 : 0));
      }
    }
    factor = UpperTriangle.cholesky(system);
    int channels = shifts.length;
    whitened =
        Matrix.tabulate(
            nodes.length, channels, (i, c) -> sums.sums().get(nodes[i], c) / (noise * roots[i]));

    // ZᵀK⁻¹Z is the rows' scatter about their nodes' averages, plus the form of those averages.
    Matrix products = Matrix.tabulate(channels, channels, (c, d) -> sums.gram().get(c, d) / noise);
    products.addProduct(-1, whitened.transpose(), whitened);
    factor.solveTransposed(whitened);
    products.addProduct(1, whitened.transpose(), whitened);
    trend = Trend.estimate(mean, shifts, products);
    misfit = trend.misfit(products);
    logDeterminant = 2 * factor.logDeterminant() + rows * Math.log(noise) - sums.logWeightSum();
  }

  public Trend trend() {
    return trend;
  }

  public Evidence evidence() {
    return new Evidence(misfit, logDeterminant, rows);
  }

  /** The posterior, which is NaN at the nodes that have no observations. */
  public Predictor predictor() {
    Matrix explained = covariance.scaledRows(roots);
    factor.solveTransposed(explained);
    Matrix smoothed = explained.transpose().times(whitened);
    Matrix means = Matrix.tabulate(size, whitened.columns(), (node, c) -> Double.NaN);
    Matrix variances = Matrix.tabulate(size, 1, (node, c) -> Double.NaN);
    for (int i = 0; i < nodes.length; i++) {
      variances.set(nodes[i], 0, covariance.get(i, i) - explained.squaredNorm(i));
      for (int c = 0; c < means.columns(); c++) {
        means.set(nodes[i], c, smoothed.get(i, c));
      }
    }
    return new Predictor(new NodeField(means), new NodeField(variances), trend);
  }
}
