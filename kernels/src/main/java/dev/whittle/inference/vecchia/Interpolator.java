package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.Component;
import dev.whittle.inference.local.LocalKernel;
import dev.whittle.space.Points;
import java.util.List;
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

  /**
   * The Cholesky factor is made this many rows at a time, to keep the processor's pipeline full.
   */
  private static final int BLOCK = 4;

  private final List<Component> components;
  private final double prior;

  /**
   * For each coordinate, the squared gap of each pair i ≤ j, at i + j (j + 1) / 2. The point is
   * last.
   */
  private final double[][] gaps;

  private final double[] along;
  private final double[] part;

  /** The same pairs' covariance, and then its lower Cholesky factor. */
  private final double[] factor;

  private final double[] inversePivots;
  private final double[] weights;

  public Interpolator(LocalKernel kernel, int capacity) {
    components = kernel.components();
    prior = kernel.variance();
    int pairs = row(capacity + 1);
    gaps = new double[kernel.embedding().coordinates().size()][pairs];
    along = new double[capacity + 1];
    part = new double[pairs];
    factor = new double[pairs];
    inversePivots = new double[capacity + 1];
    weights = new double[capacity];
  }

  private static int row(int j) {
    return j * (j + 1) / 2;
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
    covariances(nodes, neighbours, count, points, point);
    int last = row(count);
    double jitter =
        JITTER * prior + (count == 0 ? 0 : RELATIVE_JITTER * (prior - factor[last + count - 1]));
    for (int j = 0; j <= count; j++) {
      along[j] = doubts == null || j == count ? 0 : doubts[j] * (prior - factor[last + j]);
      factor[row(j) + j] += jitter + along[j];
    }
    int j = 0;
    for (; j + BLOCK <= count + 1; j += BLOCK) {
      eliminateBlock(j);
      for (int k = j; k < j + BLOCK; k++) {
        finishRow(k, j);
      }
    }
    for (; j <= count; j++) {
      finishRow(j, 0);
    }
    double variance = factor[last + count];
    System.arraycopy(factor, last, weights, 0, count);
    for (int i = count - 1; i >= 0; i--) {
      double weight = weights[i] * inversePivots[i];
      weights[i] = weight;
      for (int k = 0, start = row(i); k < i; k++) {
        weights[k] -= weight * factor[start + k];
      }
      // The doubt shaped the weights, but the values do not really have it.
      variance -= weight * weight * along[i];
    }
    return Math.max(JITTER * prior, variance);
  }

  private void covariances(Points nodes, int[] neighbours, int count, Points points, int point) {
    for (int a = 0; a < gaps.length; a++) {
      double[] gap = gaps[a];
      for (int j = 0; j < count; j++) {
        along[j] = nodes.get(neighbours[j], a);
      }
      along[count] = points.get(point, a);
      for (int j = 0, start = 0; j <= count; start += ++j) {
        double here = along[j];
        for (int i = 0; i <= j; i++) {
          gap[start + i] = (along[i] - here) * (along[i] - here);
        }
      }
    }
    int pairs = row(count + 1);
    components.get(0).covariances(gaps, pairs, factor);
    for (Component further : components.subList(1, components.size())) {
      further.covariances(gaps, pairs, part);
      for (int p = 0; p < pairs; p++) {
        factor[p] += part[p];
      }
    }
  }

  /** The entries of four rows in the columns before the first of them. */
  private void eliminateBlock(int first) {
    double[] f = factor;
    int r0 = row(first);
    int r1 = row(first + 1);
    int r2 = row(first + 2);
    int r3 = row(first + 3);
    for (int i = 0, start = 0; i < first; start += ++i) {
      double s0 = f[r0 + i];
      double s1 = f[r1 + i];
      double s2 = f[r2 + i];
      double s3 = f[r3 + i];
      for (int k = 0; k < i; k++) {
        double entry = f[start + k];
        s0 -= entry * f[r0 + k];
        s1 -= entry * f[r1 + k];
        s2 -= entry * f[r2 + k];
        s3 -= entry * f[r3 + k];
      }
      f[r0 + i] = s0 * inversePivots[i];
      f[r1 + i] = s1 * inversePivots[i];
      f[r2 + i] = s2 * inversePivots[i];
      f[r3 + i] = s3 * inversePivots[i];
    }
  }

  /**
   * The rest of one row. Its diagonal is left squared. A neighbour that the nearer ones determine
   * to within rounding gets no weight.
   */
  private void finishRow(int j, int from) {
    int own = row(j);
    for (int i = from; i <= j; i++) {
      double sum = factor[own + i];
      for (int k = 0, start = row(i); k < i; k++) {
        sum -= factor[start + k] * factor[own + k];
      }
      factor[own + i] = i < j ? sum * inversePivots[i] : sum;
    }
    inversePivots[j] = factor[own + j] > JITTER * prior / 2 ? 1 / Math.sqrt(factor[own + j]) : 0;
  }

  /** The mean square error that some weights leave under this kernel, whichever they came from. */
  public double errorOf(
      double[] given, Points nodes, int[] neighbours, int count, Points points, int point) {
    covariances(nodes, neighbours, count, points, point);
    double error = 0;
    for (int j = 0; j <= count; j++) {
      for (int i = 0; i <= j; i++) {
        error +=
            (i == j ? 1 : 2)
                * (i < count ? given[i] : -1)
                * (j < count ? given[j] : -1)
                * factor[row(j) + i];
      }
    }
    return error;
  }
}
