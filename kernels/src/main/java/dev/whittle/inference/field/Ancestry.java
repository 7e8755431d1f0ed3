package dev.whittle.inference.field;

import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.space.Points;
import org.jspecify.annotations.Nullable;

/**
 * Writes a weighted sum of nodes in terms of their ancestors' independent innovations, by
 * substituting each node's regression on its parents, finest first. The terms' squares then sum to
 * its variance. A branch ends where it no longer matters, which among good data is at once. One
 * thread reuses it.
 */
final class Ancestry {
  /** Hears of terms, each an amount times a standard normal that belongs to one node. */
  @FunctionalInterface
  interface Terms {
    void add(Points nodes, int node, double amount);
  }

  private final FieldPart part;
  private final double tolerance;

  /** The same for the part that the anchors belong to. */
  private final @Nullable Ancestry coarse;

  private final double[] weights;

  /** The nodes that have a weight, as bits; and which words of those are not zero. */
  private final long[] pending;

  private final long[] words;

  Ancestry(FieldPart part, double tolerance, @Nullable Ancestry coarse) {
    this.part = part;
    this.tolerance = tolerance;
    this.coarse = coarse;
    weights = new double[part.sds.length];
    pending = new long[weights.length / 64 + 1];
    words = new long[pending.length / 64 + 1];
  }

  void add(int node, double weight) {
    weights[node] += weight;
    pending[node >> 6] |= 1L << node;
    words[node >> 12] |= 1L << (node >> 6);
  }

  /** Uses up the sum, and returns its variance plus some that there is besides. */
  double trace(double besides, Terms terms) {
    Conditionals posterior = part.posterior;
    int[] starts = posterior.starts();
    int[] parents = posterior.parents();
    float[] toParents = posterior.weights();
    double variance = besides;
    for (int top = words.length - 1; top >= 0; top--) {
      while (words[top] != 0) {
        int node = takeLast(top);
        double weight = weights[node];
        weights[node] = 0;
        if (coarse != null && node < part.anchors.length) {
          coarse.add(part.anchors[node], weight);
          continue;
        }
        variance += weight * weight * posterior.variances()[node];
        terms.add(part.points, node, weight * Math.sqrt(posterior.variances()[node]));
        double reach = weight * part.sds[node] / tolerance;
        if (reach * reach > variance) {
          for (int e = starts[node]; e < starts[node + 1]; e++) {
            add(parents[e], weight * toParents[e]);
          }
        }
      }
    }
    return coarse == null ? variance : coarse.trace(variance, terms);
  }

  private int takeLast(int top) {
    int word = 64 * top + 63 - Long.numberOfLeadingZeros(words[top]);
    int node = 64 * word + 63 - Long.numberOfLeadingZeros(pending[word]);
    pending[word] ^= 1L << node;
    if (pending[word] == 0) {
      words[top] ^= 1L << word;
    }
    return node;
  }
}
