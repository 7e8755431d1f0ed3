package dev.whittle.graph;

import dev.whittle.BadInputException;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An undirected weighted graph, made by {@link GraphBuilder}. Its {@link #links} keep the
 * directions. Immutable and thread-safe.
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

  /** Null where each segment is one road that runs both ways, and nothing more is known. */
  private final @Nullable Links listed;

  private transient volatile @Nullable Links derived;

  Graph(GraphArrays arrays, @Nullable Links listed) {
    this.listed = listed;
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
    return from(arrays, new NamedArrays());
  }

  /** The same, with any links that {@link #storeLinks} wrote. */
  public static Graph from(GraphArrays arrays, NamedArrays links) {
    GraphArrays own = arrays.copy();
    own.check();
    Graph plain = new Graph(own, null);
    return links.has("table")
        ? new Graph(own, Links.restore(links, plain, plain.shapeEnds.length))
        : plain;
  }

  /** Whether its file had columns besides ends, weights, lengths and shapes. */
  public boolean hasAttributes() {
    return listed != null && !listed.attributes().isEmpty();
  }

  /** Writes the links, unless they follow from the segments. */
  public void storeLinks(NamedArrays arrays) {
    if (listed != null) {
      listed.store(arrays);
    }
  }

  /** The graph whose nodes have the ids 0, 1, ... and whose edges join these pairs of them. */
  public static Graph coupling(int nodes, int[] pairs, double[] weights) {
    Ids ids = new Ids(LongStream.range(0, nodes).toArray(), new String[0]);
    double[] unknown = DoubleArrays.filled(weights.length, Double.NaN);
    Segments segments = new Segments(ids, pairs, weights, unknown);
    return new Graph(
        new GraphArrays(
            ids.numbers(),
            ids.names(),
            new double[0],
            segments.ends(),
            segments.weights(),
            new double[0],
            new long[0],
            new String[0],
            new int[0],
            new int[0],
            new int[0],
            new double[0]),
        null);
  }

  /**
   * Each direction of each road. A graph that kept none has one road for each segment, which runs
   * both ways.
   */
  public Links links() {
    Links links = listed == null ? derived : listed;
    if (links == null) {
      int[] shapes = new int[segmentCount()];
      Arrays.setAll(shapes, s -> Math.max(Links.NONE, 2 * Arrays.binarySearch(shapeSegments, s)));
      links =
          LinkMaker.make(
              new LinkMaker.Edges(
                  ends,
                  weights,
                  IntStream.range(0, segmentCount()).mapToDouble(this::length).toArray(),
                  IntStream.range(0, shapes.length)
                      .map(
                          s ->
                              shapes[s] == Links.NONE || startsAt(shapes[s] / 2, source(s))
                                  ? shapes[s]
                                  : shapes[s] + 1)
                      .toArray(),
                  new EdgeDetails()),
              nodeCount());
      derived = links;
    }
    return links;
  }

  /** Whether a shape's first point is no farther from a node than its last. */
  private boolean startsAt(int shape, int node) {
    double[] points = points(shape);
    int last = points.length - 2;
    return !(Earth.length(lon(node), lat(node), points[0], points[1])
        > Earth.length(lon(node), lat(node), points[last], points[last + 1]));
  }

  private double[] points(int shape) {
    return Arrays.copyOfRange(shapePoints, shape == 0 ? 0 : shapeEnds[shape - 1], shapeEnds[shape]);
  }

  /**
   * The course of a link in its own direction, as lon, lat, lon, lat, ... It is empty if that is
   * not known.
   */
  public double[] course(int link) {
    Links links = links();
    int shape = links.shape(link);
    if (shape != Links.NONE) {
      return shape % 2 == 0 ? points(shape / 2) : Earth.reversed(points(shape / 2));
    }
    return straight(links.from(link), links.to(link));
  }

  /** The line from one node to another. It is empty if either has no position. */
  private double[] straight(int a, int b) {
    return Double.isNaN(lon(a) + lon(b))
        ? new double[0]
        : new double[] {lon(a), lat(a), lon(b), lat(b)};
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
          "The edge id '%s' is on several segments. Name a segment by its source and target, or by"
              + " its way.",
          id);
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
      double[] line = straight(source(segment), target(segment));
      return line.length == 0 ? List.of() : List.of(line);
    }
    while (at > 0 && shapeSegments[at - 1] == segment) {
      at--;
    }
    List<double[]> shapes = new ArrayList<>();
    for (; at < shapeSegments.length && shapeSegments[at] == segment; at++) {
      shapes.add(points(at));
    }
    return shapes;
  }

  boolean couples(int segment) {
    return source(segment) != target(segment) && weights[segment] > 0;
  }

  /** D − W. Every diagonal entry is stored, even the zero of an isolated node. */
  public SparseMatrix laplacian() {
    return GraphOperators.scaledLaplacian(this, degree -> 1);
  }

  /** D^(-1/2) (D − W) D^(-1/2), in which the row of an isolated node is zero. */
  public SparseMatrix normalizedLaplacian() {
    return GraphOperators.scaledLaplacian(this, degree -> degree > 0 ? 1 / Math.sqrt(degree) : 0);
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
    double[] placed = DoubleArrays.filled(hasPositions() ? 2 * all.length : 0, Double.NaN);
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
            shapePoints),
        listed == null ? null : listed.renumbered(moved));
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
