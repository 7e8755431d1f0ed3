package dev.whittle.linalg.sparse;

import java.util.Arrays;

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff (1996).
 *
 * <p>The quotient graph has variables, which are still to be eliminated, and elements, which stand
 * for the cliques that elimination left. A pivot becomes an element and absorbs those it touched.
 * Variables with the same neighbours merge, and weigh as much as the nodes they stand for.
 */
final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] ABSORBED = {};

  private final int size;

  /** Variable i's neighbours start at start[i]: its elements, then its variables. None grows. */
  private final int[] neighbours;

  private final int[] start;
  private final int[] elementCount;
  private final int[] neighbourCount;

  /** Zero for a node that is eliminated, merged or put off. */
  private final int[] weight;

  /** For a variable, a bound on its external degree. For an element, its members' weight. */
  private final int[] degree;

  private final int[][] members;

  /** For an element, the weight of its members outside the pivot's clique. */
  private final int[] outside;

  /** The pivot, plus one, that last touched each node. */
  private final int[] touchedBy;

  // Doubly linked lists of the variables of each degree.
  private final int[] firstOfDegree;
  private final int[] next;
  private final int[] previous;
  private int leastDegree;

  /** Circular lists of the nodes that each variable stands for. */
  private final int[] twin;

  private final int[] clique;
  private final int[] firstOfHash;
  private final int[] hash;
  private final long[] compared;
  private long comparison;

  private final int[] order;
  private int ordered;

  private MinimumDegree(SparseMatrix pattern) {
    size = pattern.size();
    start = pattern.start;
    neighbours = pattern.columns.clone();
    elementCount = new int[size];
    neighbourCount = new int[size];
    weight = new int[size];
    degree = new int[size];
    members = new int[size][];
    outside = new int[size];
    touchedBy = new int[size];
    firstOfDegree = new int[size + 1];
    next = new int[size];
    previous = new int[size];
    twin = new int[size];
    clique = new int[size];
    firstOfHash = new int[size];
    hash = new int[size];
    compared = new long[size];
    order = new int[size];
    Arrays.fill(firstOfDegree, NONE);
    Arrays.fill(firstOfHash, NONE);
  }

  /** The nodes in an order of elimination that makes little fill. */
  static int[] order(SparseMatrix pattern) {
    return new MinimumDegree(pattern).run();
  }

  private int[] run() {
    // Hubs go last unexamined: each update of one would scan its whole row.
    double hubDegree = 16 + 10 * Math.sqrt(size);
    int end = size;
    for (int i = size - 1; i >= 0; i--) {
      twin[i] = i;
      neighbourCount[i] = start[i + 1] - start[i];
      if (neighbourCount[i] > hubDegree) {
        order[--end] = i;
      } else {
        weight[i] = 1;
        enlist(i, neighbourCount[i] - 1);
      }
    }
    while (ordered < end) {
      while (firstOfDegree[leastDegree] == NONE) {
        leastDegree++;
      }
      eliminate(firstOfDegree[leastDegree]);
    }
    return order;
  }

  private void eliminate(int pivot) {
    delist(pivot);
    emit(pivot);
    int length = formClique(pivot);
    measureElements(pivot, length);
    for (int k = 0; k < length; k++) {
      prune(clique[k], pivot, length);
    }
    for (int k = 0; k < length; k++) {
      mergeTwins(k);
    }
    int kept = 0;
    int cliqueWeight = 0;
    for (int k = 0; k < length; k++) {
      if (weight[clique[k]] > 0) {
        cliqueWeight += weight[clique[k]];
        clique[kept++] = clique[k];
      }
    }
    for (int k = 0; k < kept; k++) {
      int i = clique[k];
      enlist(i, Math.min(degree[i] + cliqueWeight, size - ordered) - weight[i]);
    }
    members[pivot] = Arrays.copyOf(clique, kept);
    degree[pivot] = cliqueWeight;
  }

  /** Gathers the variables that the pivot reaches, and absorbs its elements. */
  private int formClique(int pivot) {
    int length = 0;
    for (int k = 0; k < neighbourCount[pivot]; k++) {
      int node = neighbours[start[pivot] + k];
      if (k < elementCount[pivot]) {
        for (int member : members[node]) {
          length = join(member, pivot, length);
        }
        members[node] = ABSORBED;
      } else {
        length = join(node, pivot, length);
      }
    }
    return length;
  }

  private int join(int variable, int pivot, int length) {
    if (weight[variable] == 0 || touchedBy[variable] == pivot + 1) {
      return length;
    }
    touchedBy[variable] = pivot + 1;
    delist(variable);
    clique[length] = variable;
    return length + 1;
  }

  private void measureElements(int pivot, int length) {
    for (int k = 0; k < length; k++) {
      int i = clique[k];
      for (int p = start[i]; p < start[i] + elementCount[i]; p++) {
        int element = neighbours[p];
        if (touchedBy[element] != pivot + 1) {
          touchedBy[element] = pivot + 1;
          outside[element] = degree[element];
        }
        outside[element] -= weight[i];
      }
    }
  }

  /** Drops the neighbours that the new element covers, and bounds the degree outside it. */
  private void prune(int i, int pivot, int buckets) {
    int end = start[i];
    long external = 0;
    int sum = 0;
    for (int p = start[i]; p < start[i] + elementCount[i]; p++) {
      int element = neighbours[p];
      if (outside[element] == 0) {
        members[element] = ABSORBED;
      } else if (members[element].length > 0) {
        external += outside[element];
        sum += element;
        neighbours[end++] = element;
      }
    }
    int firstVariable = end;
    for (int p = start[i] + elementCount[i]; p < start[i] + neighbourCount[i]; p++) {
      int variable = neighbours[p];
      if (weight[variable] > 0 && touchedBy[variable] != pivot + 1) {
        external += weight[variable];
        sum += variable;
        neighbours[end++] = variable;
      }
    }
    if (external == 0) {
      emit(i);
      return;
    }
    // There is room, because the pivot or one of its elements has left the list.
    neighbours[end] = neighbours[firstVariable];
    neighbours[firstVariable] = pivot;
    elementCount[i] = firstVariable - start[i] + 1;
    neighbourCount[i] = end - start[i] + 1;
    degree[i] = (int) Math.min(degree[i], external);
    // Off the degree lists, a variable lends its link to the hash chain.
    hash[i] = sum;
    int bucket = Math.floorMod(sum, buckets);
    next[i] = firstOfHash[bucket];
    firstOfHash[bucket] = i;
  }

  private void mergeTwins(int bucket) {
    for (int i = firstOfHash[bucket]; i != NONE; i = next[i]) {
      for (int j = next[i]; j != NONE && weight[i] > 0; j = next[j]) {
        if (weight[j] > 0 && hash[i] == hash[j] && sameNeighbours(i, j)) {
          weight[i] += weight[j];
          weight[j] = 0;
          int after = twin[i];
          twin[i] = twin[j];
          twin[j] = after;
        }
      }
    }
    firstOfHash[bucket] = NONE;
  }

  private boolean sameNeighbours(int i, int j) {
    if (neighbourCount[i] != neighbourCount[j]) {
      return false;
    }
    comparison++;
    for (int k = 0; k < neighbourCount[i]; k++) {
      compared[neighbours[start[i] + k]] = comparison;
    }
    for (int k = 0; k < neighbourCount[j]; k++) {
      if (compared[neighbours[start[j] + k]] != comparison) {
        return false;
      }
    }
    return true;
  }

  private void emit(int variable) {
    weight[variable] = 0;
    int node = variable;
    do {
      order[ordered++] = node;
      node = twin[node];
    } while (node != variable);
  }

  private void enlist(int i, int newDegree) {
    degree[i] = newDegree;
    previous[i] = NONE;
    next[i] = firstOfDegree[newDegree];
    if (next[i] != NONE) {
      previous[next[i]] = i;
    }
    firstOfDegree[newDegree] = i;
    leastDegree = Math.min(leastDegree, newDegree);
  }

  private void delist(int i) {
    if (next[i] != NONE) {
      previous[next[i]] = previous[i];
    }
    if (previous[i] == NONE) {
      firstOfDegree[degree[i]] = next[i];
    } else {
      next[previous[i]] = next[i];
    }
  }
}
