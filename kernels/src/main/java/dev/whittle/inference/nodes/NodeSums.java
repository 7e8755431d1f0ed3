package dev.whittle.inference.nodes;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Statistics;
import dev.whittle.space.Totals;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All that inference needs of the observations. Observation r has a weight w_r, so that its noise
 * has the variance noise / w_r, and a row z_r of channels: the value and any trend columns.
 *
 * @param weights Σ w at each node, and zero where nothing was observed
 * @param sums Σ w z at each node, with one column for each channel
 * @param gram ZᵀWZ, with both triangles
 * @param count the number of observations
 * @param logWeightSum Σ log w
 */
public record NodeSums(
    double[] weights, Matrix sums, Matrix gram, long count, double logWeightSum) {
  /** Checks the shapes and the weights. */
  public NodeSums {
    if (sums.rows() != weights.length
        || gram.rows() != sums.columns()
        || gram.columns() != sums.columns()) {
      throw new IllegalArgumentException("The weights, sums and Gram matrix differ in shape");
    }
    for (int node = 0; node < weights.length; node++) {
      if (weights[node] < 0 || !Double.isFinite(weights[node])) {
        throw new IllegalArgumentException("Node " + node + " has the weight " + weights[node]);
      }
    }
  }

  /** The sums of a {@code NodeSketcher}. */
  public static NodeSums of(Statistics statistics) {
    Totals totals = statistics.totals();
    double[] weights = statistics.sums().quadratic();
    double[][] linear = statistics.sums().linear();
    return new NodeSums(
        weights,
        Matrix.tabulate(weights.length, linear.length, (i, c) -> linear[c][i]),
        totals.moments(),
        Math.round(totals.rows()),
        totals.sumLogWeights());
  }

  /** The nodes that have observations, rising. */
  public int[] observed() {
    return IntStream.range(0, weights.length).filter(node -> weights[node] > 0).toArray();
  }

  public long observedNodes() {
    return Arrays.stream(weights).filter(weight -> weight > 0).count();
  }

  /**
   * The sums on some nodes, as if the first of them alone had been seen, once, at their average.
   */
  public NodeSums averagesAt(int[] nodes, int observed) {
    double[] kept = new double[nodes.length];
    Arrays.setAll(kept, i -> i < observed ? weights[nodes[i]] : 0);
    Matrix keptSums =
        Matrix.tabulate(
            nodes.length, sums.columns(), (i, c) -> i < observed ? sums.get(nodes[i], c) : 0);
    Matrix averages =
        Matrix.tabulate(
            nodes.length, sums.columns(), (i, c) -> kept[i] > 0 ? keptSums.get(i, c) / kept[i] : 0);
    double[] logs = Arrays.stream(kept).filter(weight -> weight > 0).map(Math::log).toArray();
    return new NodeSums(
        kept,
        keptSums,
        keptSums.transpose().times(averages),
        logs.length,
        Arrays.stream(logs).sum());
  }
}
