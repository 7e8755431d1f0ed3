package dev.whittle.space.edge;

import dev.whittle.BadInputException;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Checks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A simplicial 2-complex: nodes, oriented edges, and some filled triangles. The incidence matrix B₁
 * has −1 at an edge's tail and +1 at its head. B₂ follows a triangle a → b → c → a, with +1 for an
 * edge that points that way and −1 for one that does not.
 */
public final class Complex implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int nodes;
  private final int[][] edges;
  private final Map<Long, Integer> index = new HashMap<>();

  /** The rows of B₁ and the columns of B₂. An entry is ±(edge + 1), with the sign of its value. */
  private final int[][] stars;

  private final int[][] boundaries;

  /** Checks that edges join distinct nodes, once each, and that triangles lie on edges. */
  public Complex(int nodes, int[][] edges, int[][] triangles) {
    this.nodes = Checks.inRange("The number of nodes", nodes, 2, 1 << 26);
    this.edges = Arrays.stream(edges).map(int[]::clone).toArray(int[][]::new);
    Checks.inRange("The number of edges", edges.length, 1, 1 << 26);
    int[] degrees = new int[nodes];
    for (int e = 0; e < edges.length; e++) {
      int[] edge = edges[e];
      if (edge.length != 2
          || !Checks.isIndex(edge[0], nodes)
          || !Checks.isIndex(edge[1], nodes)
          || edge[0] == edge[1]
          || signedEdge(edge[0], edge[1]) != 0) {
        throw new BadInputException(
            "Edge %d, %s, must join two different nodes from 0 to %d that no other edge joins.",
            e, Arrays.toString(edge), nodes - 1);
      }
      index.put((long) edge[0] * nodes + edge[1], e + 1);
      degrees[edge[0]]++;
      degrees[edge[1]]++;
    }
    stars = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
    for (int e = 0; e < edges.length; e++) {
      stars[edges[e][0]][--degrees[edges[e][0]]] = -(e + 1);
      stars[edges[e][1]][--degrees[edges[e][1]]] = e + 1;
    }
    boundaries = Arrays.stream(triangles).map(this::boundary).toArray(int[][]::new);
  }

  private int[] boundary(int[] triangle) {
    int[] sides =
        IntStream.range(0, triangle.length)
            .map(c -> signedEdge(triangle[c], triangle[(c + 1) % triangle.length]))
            .toArray();
    if (sides.length != 3 || Arrays.stream(sides).anyMatch(side -> side == 0)) {
      throw new BadInputException(
          "The triangle %s must have three nodes, and an edge between each two.",
          Arrays.toString(triangle));
    }
    return sides;
  }

  /** The edge's index plus 1, negated if it points from head to tail; 0 if there is none. */
  int signedEdge(int tail, int head) {
    if (!Checks.isIndex(tail, nodes) || !Checks.isIndex(head, nodes)) {
      return 0;
    }
    return index.getOrDefault((long) tail * nodes + head, 0)
        - index.getOrDefault((long) head * nodes + tail, 0);
  }

  public int edgeCount() {
    return edges.length;
  }

  /** The tail and head of an edge. */
  int[] edge(int edge) {
    return edges[edge].clone();
  }

  /** The Hodge Laplacian B₁ᵀB₁ + B₂B₂ᵀ. */
  public SparseMatrix laplacian() {
    return combined(1);
  }

  /** B₁ᵀB₁ + up · B₂B₂ᵀ. */
  SparseMatrix combined(double up) {
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int r = 0; r < stars.length + boundaries.length; r++) {
      int[] row = r < stars.length ? stars[r] : boundaries[r - stars.length];
      for (int a = 0; a < row.length; a++) {
        for (int b = 0; b <= a; b++) {
          rows.add(Math.abs(row[a]) - 1);
          columns.add(Math.abs(row[b]) - 1);
          values.add((r < stars.length ? 1 : up) * Integer.signum(row[a]) * Integer.signum(row[b]));
        }
      }
    }
    return SparseMatrix.ofTriplets(
        edges.length, rows.build().toArray(), columns.build().toArray(), values.build().toArray());
  }

  int triangleCount() {
    return boundaries.length;
  }

  /** The rank of B₁: the nodes, less the connected components. */
  int gradientRank() {
    double[] ones = DoubleArrays.filled(edges.length, 1);
    return nodes
        - SparseMatrix.ofTriplets(
                nodes,
                Arrays.stream(edges).mapToInt(edge -> edge[0]).toArray(),
                Arrays.stream(edges).mapToInt(edge -> edge[1]).toArray(),
                ones)
            .components()
            .length;
  }
}
