package dev.whittle.graph;

import dev.whittle.BadInputException;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * An undirected weighted graph, made by {@link GraphBuilder}. Immutable and thread-safe.
 *
 * <p>Nodes are numbered in the order of their ids. A <em>segment</em> is a pair of nodes with at
 * least one edge between them, and segments are numbered in the order of those pairs. Neither
 * depends on the order of the input. Loops and segments of zero weight can carry observations, but
 * couple nothing.
 */
public final class Graph implements Serializable {
  private static final long serialVersionUID = 1L;

  // The layout is that of GraphArrays, which is not a field because Kryo cannot restore records.
  private final Ids nodes;
  private final double[] positions;
  private final int[] ends;
  private final double[] weights;
  private final double[] lengths;
  private final Ids edgeIds;
  private final int[] edgeSegments;
  private final int[] shapeSegments;
  private final int[] shapeEnds;
  private final double[] shapePoints;

  /** The segments whose lower end is node i run from firstSegment[i] to firstSegment[i + 1]. */
  private final int[] firstSegment;

  Graph(GraphArrays arrays) {
    nodes = new Ids(arrays.nodeNumbers(), arrays.nodeNames());
    positions = arrays.positions();
    ends = arrays.ends();
    weights = arrays.weights();
    lengths = arrays.lengths();
    edgeIds = new Ids(arrays.edgeNumbers(), arrays.edgeNames());
    edgeSegments = arrays.edgeSegments();
    shapeSegments = arrays.shapeSegments();
    shapeEnds = arrays.shapeEnds();
    shapePoints = arrays.shapePoints();
    firstSegment = new int[nodes.size() + 1];
    for (int s = 0; s < weights.length; s++) {
      firstSegment[ends[2 * s] + 1]++;
    }
    accumulate(firstSegment);
  }

  /** Rebuilds a stored graph, and refuses arrays that are corrupt. */
  public static Graph from(GraphArrays arrays) {
    GraphArrays own = arrays.copy();
    own.check();
    return new Graph(own);
  }

  /** A copy of everything, for storage. */
  public GraphArrays toArrays() {
    return new GraphArrays(
            nodes.numbers(),
            nodes.names(),
            positions,
            ends,
            weights,
            lengths,
            edgeIds.numbers(),
            edgeIds.names(),
            edgeSegments,
            shapeSegments,
            shapeEnds,
            shapePoints)
        .copy();
  }

  /** The ids of the nodes, and the index of each. */
  public Ids nodes() {
    return nodes;
  }

  public int nodeCount() {
    return nodes.size();
  }

  /** Whether any node has a position. */
  public boolean hasPositions() {
    return positions.length > 0;
  }

  /** Degrees east, from -180 to 180; NaN if unknown. */
  public double lon(int node) {
    return hasPositions() ? positions[2 * node] : Double.NaN;
  }

  /** Degrees north; NaN if unknown. */
  public double lat(int node) {
    return hasPositions() ? positions[2 * node + 1] : Double.NaN;
  }

  public int segmentCount() {
    return weights.length;
  }

  /** The end of a segment with the lower index. */
  public int source(int segment) {
    return ends[2 * segment];
  }

  /** The end of a segment with the higher index. */
  public int target(int segment) {
    return ends[2 * segment + 1];
  }

  double weight(int segment) {
    return weights[segment];
  }

  /** The length of the segment's shortest edge; NaN if unknown. */
  double length(int segment) {
    return lengths.length > 0 ? lengths[segment] : Double.NaN;
  }

  /** The segment between two node indices, in either order; -1 if none, or if either is -1. */
  public int segment(int a, int b) {
    int low = Math.min(a, b);
    if (low < 0) {
      return -1;
    }
    int high = Math.max(a, b);
    int from = firstSegment[low];
    for (int to = firstSegment[low + 1]; from < to; ) {
      int middle = (from + to) >>> 1;
      if (target(middle) < high) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from < firstSegment[low + 1] && target(from) == high ? from : -1;
  }

  /** Whether the edges came with ids of their own. */
  public boolean hasEdgeIds() {
    return edgeSegments.length > 0;
  }

  /** The segment that holds the edge with this id, or -1. An id on several segments is refused. */
  public int segmentOfEdge(String id) {
    int index = edgeIds.indexOf(id);
    if (index >= 0 && edgeSegments[index] < 0) {
      throw new BadInputException(
          "The edge id '%s' is on several segments. Name a segment by its source and target.", id);
    }
    return index < 0 ? -1 : edgeSegments[index];
  }

  /**
   * The course of each road in a segment, as lon, lat, lon, lat, ... from either end. A segment
   * without a shape is straight, and has none if an end has no position.
   */
  public List<double[]> shapes(int segment) {
    int at = Arrays.binarySearch(shapeSegments, segment);
    if (at < 0) {
      int a = source(segment);
      int b = target(segment);
      return Double.isNaN(lon(a) + lon(b))
          ? List.of()
          : List.of(new double[] {lon(a), lat(a), lon(b), lat(b)});
    }
    while (at > 0 && shapeSegments[at - 1] == segment) {
      at--;
    }
    List<double[]> shapes = new ArrayList<>();
    for (; at < shapeSegments.length && shapeSegments[at] == segment; at++) {
      shapes.add(Arrays.copyOfRange(shapePoints, at == 0 ? 0 : shapeEnds[at - 1], shapeEnds[at]));
    }
    return shapes;
  }

  boolean couples(int segment) {
    return source(segment) != target(segment) && weights[segment] > 0;
  }

  /**
   * Each node's connected component. They are numbered from 0 in the order of their first nodes.
   */
  int[] components() {
    // Union-find in which a parent never has a higher index than its child.
    int[] parent = new int[nodeCount()];
    Arrays.setAll(parent, node -> node);
    for (int s = 0; s < weights.length; s++) {
      if (couples(s)) {
        int a = root(parent, source(s));
        int b = root(parent, target(s));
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
  double[] degrees() {
    double[] degrees = new double[nodeCount()];
    for (int s = 0; s < weights.length; s++) {
      if (couples(s)) {
        degrees[source(s)] += weights[s];
        degrees[target(s)] += weights[s];
      }
    }
    return degrees;
  }

  /** D − W. Every diagonal entry is stored, even the zero of an isolated node. */
  public SparseMatrix laplacian() {
    return scaledLaplacian(degree -> 1);
  }

  /** D^(-1/2) (D − W) D^(-1/2), in which the row of an isolated node is zero. */
  public SparseMatrix normalizedLaplacian() {
    return scaledLaplacian(degree -> degree > 0 ? 1 / Math.sqrt(degree) : 0);
  }

  /** S (D − W) S, for a diagonal S that is a function of the degrees. */
  private SparseMatrix scaledLaplacian(DoubleUnaryOperator scaleOfDegree) {
    double[] degrees = degrees();
    double[] scales = Arrays.stream(degrees).map(scaleOfDegree).toArray();
    int[] coupling = IntStream.range(0, weights.length).filter(this::couples).toArray();
    int[] rows = new int[degrees.length + coupling.length];
    int[] columns = new int[rows.length];
    double[] values = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      boolean diagonal = k >= coupling.length;
      rows[k] = diagonal ? k - coupling.length : source(coupling[k]);
      columns[k] = diagonal ? rows[k] : target(coupling[k]);
      double entry = diagonal ? degrees[rows[k]] : -weights[coupling[k]];
      values[k] = entry * (scales[rows[k]] * scales[columns[k]]);
    }
    return SparseMatrix.ofTriplets(degrees.length, rows, columns, values);
  }

  /**
   * The graph whose node s, with the id s, is segment s of this one, placed half-way along it.
   * Segments that meet are joined with the harmonic mean of their weights. Where weights come from
   * lengths, that is the mean length over the distance between their midpoints.
   */
  public Graph lineGraph() {
    return LineGraphs.of(this);
  }

  /**
   * This graph, whose ids must be integers, with some more nodes that have neither edges nor
   * positions.
   */
  public Graph withNodes(long... further) {
    long[] all =
        LongStream.concat(Arrays.stream(nodes.numbers()), Arrays.stream(further))
            .sorted()
            .distinct()
            .toArray();
    int[] moved =
        Arrays.stream(nodes.numbers()).mapToInt(id -> Arrays.binarySearch(all, id)).toArray();
    double[] placed = new double[hasPositions() ? 2 * all.length : 0];
    Arrays.fill(placed, Double.NaN);
    for (int k = 0; k < positions.length; k++) {
      placed[2 * moved[k / 2] + k % 2] = positions[k];
    }
    return new Graph(
        new GraphArrays(
            all,
            new String[0],
            placed,
            Arrays.stream(ends).map(node -> moved[node]).toArray(),
            weights,
            lengths,
            edgeIds.numbers(),
            edgeIds.names(),
            edgeSegments,
            shapeSegments,
            shapeEnds,
            shapePoints));
  }

  /** A SHA-256 digest of the node ids and the weights: of all that the spectrum depends on. */
  public String fingerprint() {
    return Fingerprint.of(this);
  }

  /** Turns counts into running totals. */
  static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }
}
