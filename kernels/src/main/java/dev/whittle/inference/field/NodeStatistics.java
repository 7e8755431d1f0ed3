package dev.whittle.inference.field;

import dev.whittle.inference.Trend;
import dev.whittle.inference.vecchia.Conditionals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * What a few draws of the posterior tell of each node.
 *
 * <p>Under the model, a node's innovation and its observation's error are standard normal, once
 * scaled. The data reveal a share of each, and the squares of their posterior means have those
 * shares as their expectations. So a ratio of sums of squares to sums of shares estimates the local
 * variance.
 *
 * @param draws {@link #DRAWS} errors of each node in turn
 * @param sds each node's posterior sd, roughly
 * @param squares those of each node's innovation and of its observation's error, in turn
 * @param shares their expectations
 */
record NodeStatistics(float[] draws, double[] sds, float[] squares, float[] shares)
    implements Serializable {
  static final int DRAWS = 16;

  static final NodeStatistics NONE =
      new NodeStatistics(new float[0], new double[0], new float[0], new float[0]);

  /** The statistics of a solved system, after those of the nodes that lead it. */
  static NodeStatistics of(
      FieldSystem system,
      Conditionals posterior,
      double[][] means,
      Trend trend,
      NodeStatistics leading) {
    int count = system.count();
    Conditionals prior = system.prior();
    NodeStatistics all =
        new NodeStatistics(
            Arrays.copyOf(leading.draws, Math.multiplyExact(count, DRAWS)),
            Arrays.copyOf(leading.sds, count),
            Arrays.copyOf(leading.squares, 2 * count),
            Arrays.copyOf(leading.shares, 2 * count));
    double[] field = trend.combine(means);
    double[] values = trend.combine(system.channels());
    double[] inherited = new double[DRAWS];
    double[] expected = new double[DRAWS];
    for (int i = system.first(); i < count; i++) {
      all.predict(posterior, i, inherited);
      all.predict(prior, i, expected);
      RandomGenerator random = new SplittableRandom(system.nodes().points().hash(i));
      double own = posterior.variances()[i];
      double ofValue = own;
      double ofInnovation = own;
      for (int k = 0; k < DRAWS; k++) {
        all.draws[i * DRAWS + k] = (float) (inherited[k] + Math.sqrt(own) * random.nextGaussian());
        ofValue += inherited[k] * inherited[k] / DRAWS;
        ofInnovation += (inherited[k] - expected[k]) * (inherited[k] - expected[k]) / DRAWS;
      }
      all.sds[i] = Math.sqrt(ofValue);
      double innovation = prior.innovation(i, field);
      double precision = system.precisions()[i];
      all.squares[2 * i] = (float) (innovation * innovation / prior.variances()[i]);
      all.shares[2 * i] = (float) (1 - ofInnovation / prior.variances()[i]);
      all.squares[2 * i + 1] =
          (float) (precision * (values[i] - field[i]) * (values[i] - field[i]));
      all.shares[2 * i + 1] = (float) (precision > 0 ? 1 - precision * ofValue : 0);
    }
    return all;
  }

  private void predict(Conditionals rows, int i, double[] into) {
    Arrays.fill(into, 0);
    for (int e = rows.starts()[i]; e < rows.starts()[i + 1]; e++) {
      double weight = rows.weights()[e];
      int at = rows.parents()[e] * DRAWS;
      for (int k = 0; k < DRAWS; k++) {
        into[k] += weight * draws[at + k];
      }
    }
  }

  NodeStatistics select(int[] nodes) {
    return new NodeStatistics(
        select(draws, DRAWS, nodes),
        Arrays.stream(nodes).mapToDouble(i -> sds[i]).toArray(),
        select(squares, 2, nodes),
        select(shares, 2, nodes));
  }

  private static float[] select(float[] values, int width, int[] nodes) {
    float[] selected = new float[width * nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      System.arraycopy(values, width * nodes[k], selected, width * k, width);
    }
    return selected;
  }
}
