package dev.whittle.graph;

import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * What follows from the segments of a graph that couple their ends: its parts, degrees and
 * Laplacians.
 */
final class GraphOperators {
  private GraphOperators() {}

  /**
   * Each node's connected component. They are numbered from 0 in the order of their first nodes.
   */
  static int[] components(Graph graph) {
    // Union-find in which a parent never has a higher index than its child.
    int[] parent = new int[graph.nodeCount()];
    Arrays.setAll(parent, node -> node);
    for (int s = 0; s < graph.segmentCount(); s++) {
      if (graph.couples(s)) {
        int a = root(parent, graph.source(s));
        int b = root(parent, graph.target(s));
        parent[Math.max(a, b)] = Math.min(a, b);
      }
    }
    int count = 0;
    for (int node = 0; node < parent.length; node++) {
      parent[node] = parent[node] == node ? count++ : parent[parent[node]];
    }
    return parent;
  }

  private static int root(int[] parent, int start) {
    int node = start;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** The weighted degrees: the diagonal of D. */
  static double[] degrees(Graph graph) {
    double[] degrees = new double[graph.nodeCount()];
    for (int s = 0; s < graph.segmentCount(); s++) {
      if (graph.couples(s)) {
        degrees[graph.source(s)] += graph.weight(s);
        degrees[graph.target(s)] += graph.weight(s);
      }
    }
    return degrees;
  }

  /** S (D − W) S, for a diagonal S that is a function of the degrees. */
  static SparseMatrix scaledLaplacian(Graph graph, DoubleUnaryOperator scaleOfDegree) {
    double[] degrees = degrees(graph);
    double[] scales = Arrays.stream(degrees).map(scaleOfDegree).toArray();
    int[] coupling = IntStream.range(0, graph.segmentCount()).filter(graph::couples).toArray();
    int[] rows = new int[degrees.length + coupling.length];
    int[] columns = new int[rows.length];
    double[] values = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      boolean diagonal = k >= coupling.length;
      rows[k] = diagonal ? k - coupling.length : graph.source(coupling[k]);
      columns[k] = diagonal ? rows[k] : graph.target(coupling[k]);
      double entry = diagonal ? degrees[rows[k]] : -graph.weight(coupling[k]);
      values[k] = entry * (scales[rows[k]] * scales[columns[k]]);
    }
    return SparseMatrix.ofTriplets(degrees.length, rows, columns, values);
  }
}
