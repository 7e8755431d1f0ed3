package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.LocalKernel;
import dev.whittle.inference.local.RecentPairs;
import dev.whittle.linalg.small.SmallCholesky;
import dev.whittle.space.Points;
import org.jspecify.annotations.Nullable;

/** Kriges a point from exact values at a few nodes. One thread reuses it from point to point. */
public final class Interpolator {
  /** Every value has this share of the variance to itself, which keeps it apart from a twin. */
  private static final double JITTER = 1e-11;

  /**
   * And this share of the variogram to the farthest neighbour, which covers the error of the
   * kernel's table.
   */
  private static final double RELATIVE_JITTER = 1e-8;

  private final double prior;
  private final RecentPairs pairs;
  private final SmallCholesky factor;
  private final double[] noises;
  private final double[] weights;

  public Interpolator(LocalKernel kernel, int capacity) {

    prior = kernel.variance();
    pairs = new RecentPairs(kernel, capacity);
    factor = new SmallCholesky(capacity + 1);
    noises = new double[capacity];
    weights = new double[capacity];
  }

  /** The kriging weights of the last point. */
  public double[] weights() {
    return weights;
  }

  /**
   * Works out the weights, and returns the mean square error that they leave.
   *
   * @param doubts for each neighbour, noise that it is taken to have, as a multiple of its
   *     variogram from the point; or null for none
   */
  public double solve(
      Points nodes,
      int[] neighbours,
      int count,
      double @Nullable [] doubts,
      Points points,
      int point) {
    pairs.load(nodes, neighbours, count, points, point, factor);
    double jitter =
        JITTER * prior
            + (count == 0 ? 0 : RELATIVE_JITTER * (prior - factor.get(count, count - 1)));
    for (int j = 0; j < count; j++) {
      noises[j] = doubts == null ? 0 : doubts[j] * (prior - factor.get(count, j));
      factor.set(j, j, factor.get(j, j) + jitter + noises[j]);
    }
    // A neighbour that the nearer ones determine to within rounding gets no weight.
    factor.factor(count + 1, JITTER * prior / 2);
    double variance = prior + jitter - factor.dot(count, count);
    factor.copyRow(count, weights);
    factor.solveTransposed(weights);
    for (int j = 0; j < count; j++) {
      // The doubt shaped the weights, but the values do not really have it.
      variance -= weights[j] * weights[j] * noises[j];
    }
    return Math.max(JITTER * prior, variance);
  }

  /** The mean square error that some weights leave under this kernel, whichever they came from. */
  public double errorOf(
      double[] given, Points nodes, int[] neighbours, int count, Points points, int point) {
    return pairs.errorOf(given, nodes, neighbours, count, points, point);
  }
}
