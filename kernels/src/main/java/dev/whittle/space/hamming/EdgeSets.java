package dev.whittle.space.hamming;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The sets of a few edges among some nodes, sorted into isomorphism classes. Among those of its
 * size, the set e₁ < e₂ < ... has the rank Σ C(e_i, i).
 */
final class EdgeSets implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int edges;

  /** C(e, i) is at [i][e]. */
  private final int[][] binomials;

  /** For each size and rank, the class. */
  private final int[][] classOf;

  /** For each size and class, the number of sets. */
  private final int[][] members;

  /** The sets with fewer than {@code sizes} edges. */
  EdgeSets(int nodes, int sizes) {
    edges = nodes * (nodes - 1) / 2;
    binomials = new int[sizes][edges + 1];
    Arrays.fill(binomials[0], 1);
    for (int i = 1; i < sizes; i++) {
      for (int e = 1; e <= edges; e++) {
        binomials[i][e] = binomials[i][e - 1] + binomials[i - 1][e - 1];
      }
    }
    // A swap and a cycle generate every relabelling.
    int[][] generators = {
      onEdges(nodes, v -> v < 2 ? 1 - v : v), onEdges(nodes, v -> (v + 1) % nodes)
    };
    classOf = new int[sizes][];
    members = new int[sizes][];
    for (int size = 0; size < sizes; size++) {
      classify(size, generators);
    }
  }

  private static int[] onEdges(int nodes, IntUnaryOperator relabel) {
    return IntStream.range(1, nodes)
        .flatMap(
            b ->
                IntStream.range(0, b)
                    .map(
                        a -> {
                          int low = Math.min(relabel.applyAsInt(a), relabel.applyAsInt(b));
                          int high = Math.max(relabel.applyAsInt(a), relabel.applyAsInt(b));
                          return high * (high - 1) / 2 + low;
                        }))
        .toArray();
  }

  /** Floods each class in turn. */
  private void classify(int size, int[][] generators) {
    int[] classes = new int[binomials[size][edges]];
    Arrays.fill(classes, -1);
    int[] queue = new int[classes.length];
    int[] set = new int[size];
    IntStream.Builder counts = IntStream.builder();
    for (int first = 0, found = 0; first < classes.length; first++) {
      if (classes[first] >= 0) {
        continue;
      }
      classes[first] = found;
      queue[0] = first;
      int end = 1;
      for (int next = 0; next < end; next++) {
        for (int[] generator : generators) {
          int image = image(queue[next], generator, set);
          if (classes[image] < 0) {
            classes[image] = found;
            queue[end++] = image;
          }
        }
      }
      counts.add(end);
      found++;
    }
    classOf[size] = classes;
    members[size] = counts.build().toArray();
  }

  private int image(int rank, int[] generator, int[] set) {
    for (int i = set.length, rest = rank; i > 0; i--) {
      int at = rest == 0 ? i - 1 : Arrays.binarySearch(binomials[i], rest);
      int edge = at >= 0 ? at : -at - 2;
      rest -= binomials[i][edge];
      set[i - 1] = generator[edge];
    }
    Arrays.sort(set);
    int image = 0;
    for (int i = 0; i < set.length; i++) {
      image += binomials[i + 1][set[i]];
    }
    return image;
  }

  int classes(int size) {
    return members[size].length;
  }

  /** For each class of one size, the sum of its sets' products of signs, over √members. */
  double[] sums(int size, int[] signs) {
    int[] sums = new int[classes(size)];
    accumulate(classOf[size], signs, size, edges, 0, 1, sums);
    return IntStream.range(0, sums.length)
        .mapToDouble(c -> sums[c] / Math.sqrt(members[size][c]))
        .toArray();
  }

  private void accumulate(
      int[] classes, int[] signs, int left, int below, int rank, int sign, int[] sums) {
    if (left == 0) {
      sums[classes[rank]] += sign;
      return;
    }
    for (int e = left - 1; e < below; e++) {
      accumulate(classes, signs, left - 1, e, rank + binomials[left][e], sign * signs[e], sums);
    }
  }
}
