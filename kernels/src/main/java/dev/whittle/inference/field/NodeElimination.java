package dev.whittle.inference.field;

import dev.whittle.inference.vecchia.Conditionals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Turns a prior and some observations into the posterior's own {@link Conditionals}. This is an
 * incomplete Cholesky factorisation of the posterior precision, from the finest node to the
 * coarsest.
 *
 * <p>It keeps apart what the observations add to the prior's precision, M. Let a node have the
 * prior weights b and precision q, and the entries μ on M's diagonal and m toward earlier nodes.
 * Its posterior has the precision p = q + μ and the weights (q b − m) / p, and it adds to M
 *
 * <pre>(q μ b bᵀ + q (b mᵀ + m bᵀ) − m mᵀ) / p</pre>
 *
 * <p>In this form nothing large cancels, whether the noise is tiny or the kernel smooth. An entry
 * of M times the posterior sds of its two nodes is the share by which leaving it out changes the
 * posterior. So an entry outside the prior's pattern is kept only where that product matters:
 * rarely for a rough kernel, and often beside a gap in a smooth one.
 */
final class NodeElimination {
  private static final int NONE = -1;

  /** One row of M: its diagonal entry, and those toward some earlier nodes. */
  record Row(double diagonal, int[] nodes, double[] entries) implements Serializable {
    static final Row EMPTY = new Row(0, new int[0], new double[0]);

    Row renumbered(int[] numbers) {
      return new Row(diagonal, Arrays.stream(nodes).map(node -> numbers[node]).toArray(), entries);
    }
  }

  private final Conditionals prior;
  private final double[] bounds;
  private final double drop;

  /**
   * For each eliminated node, its earlier nodes in falling order, with b and m for each in turn.
   */
  private final int[][] nodes;

  private final double[][] entries;
  private final double[] informed;
  private final double[] variances;

  /**
   * Each eliminated node waits in the list of the next node that it adds to, whose place in its row
   * is its cursor.
   */
  private final int[] firstWaiting;

  private final int[] nextWaiting;
  private final int[] cursors;

  /** The row that is being summed, and the nodes at which it is not zero. */
  private final double[] sums;

  private final int[] touched;
  private int touchedCount;

  /** 1 for a node that is not among those, and 0 for one that is. */
  private final byte[] untouched;

  /**
   * Prepares the elimination of a prior.
   *
   * @param bounds an upper bound on each node's posterior sd
   * @param drop the change in the posterior below which an entry is left out
   */
  NodeElimination(Conditionals prior, double[] bounds, double drop) {
    this.drop = drop;
    this.prior = prior;
    this.bounds = bounds;
    int count = prior.count();
    nodes = new int[count][];
    entries = new double[count][];
    informed = new double[count];
    variances = new double[count];
    firstWaiting = new int[count];
    nextWaiting = new int[count];
    cursors = new int[count];
    sums = new double[count];
    touched = new int[count + 1];
    untouched = new byte[count];
    Arrays.fill(untouched, (byte) 1);
    Arrays.fill(firstWaiting, NONE);
  }

  /**
   * Eliminates the nodes from one on. Call it once.
   *
   * @param observed the precision of each node's observation
   * @param given what M holds besides
   */
  Conditionals posterior(int first, double[] observed, IntFunction<Row> given) {
    for (int i = prior.count() - 1; i >= first; i--) {
      Row extra = given.apply(i);
      for (int k = 0; k < extra.nodes().length; k++) {
        touchedCount = add(extra.nodes()[k], extra.entries()[k], touchedCount);
      }
      informed[i] = Math.max(0, gather(i) + extra.diagonal()) + observed[i];
      variances[i] = 1 / (1 / prior.variances()[i] + informed[i]);
      keep(i);
      enqueue(i);
    }
    return conditionals(first);
  }

  /**
   * What the eliminated nodes hand to those that lead them, row by row. Call it once, after {@link
   * #posterior}.
   */
  Row[] leadingRows(int first) {
    Row[] rows = new Row[first];
    for (int i = first - 1; i >= 0; i--) {
      double diagonal = gather(i);
      int node = i;
      int[] kept = Arrays.stream(touched, 0, touchedCount).filter(j -> matters(node, j)).toArray();
      rows[i] = new Row(diagonal, kept, Arrays.stream(kept).mapToDouble(j -> sums[j]).toArray());
      clear();
    }
    return rows;
  }

  /**
   * Adds to the row, which has touched so many nodes, and returns their number afterwards. The loop
   * that calls this is most of the work, so it has no branch.
   */
  private int add(int node, double amount, int count) {
    int fresh = untouched[node];
    untouched[node] = 0;
    touched[count] = node;
    sums[node] += amount;
    return count + fresh;
  }

  private void clear() {
    for (int k = 0; k < touchedCount; k++) {
      sums[touched[k]] = 0;
      untouched[touched[k]] = 1;
    }
    touchedCount = 0;
  }

  private boolean matters(int i, int j) {
    return Math.abs(sums[j]) * bounds[i] * bounds[j] > drop;
  }

  /** Sums what later nodes add to a row of M, and returns its diagonal entry. */
  private double gather(int i) {
    double diagonal = 0;
    for (int later = firstWaiting[i]; later != NONE; ) {
      int next = nextWaiting[later];
      int[] others = nodes[later];
      double[] row = entries[later];
      int at = cursors[later]++;
      double q = 1 / prior.variances()[later];
      double ofB = q * (informed[later] * row[2 * at] + row[2 * at + 1]) * variances[later];
      double ofM = (q * row[2 * at] - row[2 * at + 1]) * variances[later];
      diagonal += ofB * row[2 * at] + ofM * row[2 * at + 1];
      int count = touchedCount;
      for (int k = at + 1; k < others.length; k++) {
        count = add(others[k], ofB * row[2 * k] + ofM * row[2 * k + 1], count);
      }
      touchedCount = count;
      enqueue(later);
      later = next;
    }
    return diagonal;
  }

  private void enqueue(int node) {
    if (informed[node] > 0 && cursors[node] < nodes[node].length) {
      int target = nodes[node][cursors[node]];
      nextWaiting[node] = firstWaiting[target];
      firstWaiting[target] = node;
    }
  }

  /** Stores the summed row at the node's parents, and wherever else it matters. */
  private void keep(int i) {
    int start = prior.starts()[i];
    int parents = prior.starts()[i + 1] - start;
    // Each key holds a node, and its place among the parents or else their number.
    long[] keys = new long[parents + touchedCount];
    double[] atParents = new double[parents];
    int count = 0;
    for (; count < parents; count++) {
      int j = prior.parents()[start + count];
      keys[count] = (long) j << 32 | count;
      atParents[count] = sums[j];
      sums[j] = 0;
    }
    for (int k = 0; k < touchedCount; k++) {
      if (matters(i, touched[k])) {
        keys[count++] = (long) touched[k] << 32 | parents;
      }
    }
    Arrays.sort(keys, 0, count);
    nodes[i] = new int[count];
    entries[i] = new double[2 * count];
    for (int k = 0; k < count; k++) {
      int j = (int) (keys[count - 1 - k] >> 32);
      int place = (int) keys[count - 1 - k];
      nodes[i][k] = j;
      entries[i][2 * k] = place < parents ? prior.weights()[start + place] : 0;
      entries[i][2 * k + 1] = place < parents ? atParents[place] : sums[j];
    }
    clear();
  }

  private Conditionals conditionals(int first) {
    int[] starts = new int[prior.count() + 1];
    for (int i = first; i < prior.count(); i++) {
      starts[i + 1] = Math.addExact(starts[i], nodes[i].length);
    }
    int[] parents = new int[starts[prior.count()]];
    float[] weights = new float[parents.length];
    for (int i = first; i < prior.count(); i++) {
      for (int k = 0; k < nodes[i].length; k++) {
        parents[starts[i] + k] = nodes[i][k];
        weights[starts[i] + k] =
            (float)
                ((entries[i][2 * k] / prior.variances()[i] - entries[i][2 * k + 1]) * variances[i]);
      }
    }
    return new Conditionals(starts, parents, weights, variances);
  }
}
