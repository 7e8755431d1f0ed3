package dev.whittle.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.Setting;
import dev.whittle.linalg.DoubleArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns rows of directed edges into a {@link Graph}.
 *
 * <p>An edge without a weight gets mean length / length, or else 1. Edges in the same direction
 * add; of the two directions, the larger sum counts. Nodes and edges are referred to by handles,
 * which count from zero in order of arrival and are not the finished graph's indices.
 */
public final class GraphBuilder {
  /** A zero length counts as this share of the mean, which all but fuses the two ends. */
  private static final double ZERO_LENGTH = 1e-3;

  /** Peak bytes for a node or an edge while a graph is built. */
  private static final long BYTES_PER_ITEM = 70;

  private final IdCollector nodes = new IdCollector();
  private double[] positions = new double[0];

  private int edges;
  private int[] ends = new int[32];
  private double[] weights = new double[16];
  private double[] lengths = new double[16];

  private final IdCollector edgeIds = new IdCollector();

  /** Pairs of an edge and its id's handle. */
  private int[] labels = new int[0];

  private int labelCount;
  private final EdgeShapes shapes = new EdgeShapes();
  private final EdgeDetails details = new EdgeDetails();

  /** Refuses a graph that cannot be built in this JVM's heap. */
  public static void requireRoom(String what, long nodes, long edges) {
    if (nodes > 1 << 29 || edges > 1 << 29) {
      throw new BadInputException(
          "%s has %,d nodes and %,d edges, but the limit is %,d of each. Use a smaller graph.",
          what, nodes, edges, 1 << 29);
    }
    long bytes = BYTES_PER_ITEM * (nodes + edges);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "%s has %,d nodes and %,d edges, which need about %,d MB. Raise %s.",
          what, nodes, edges, bytes >> 20, Setting.DRIVER_MEMORY);
    }
  }

  /** The handle of a node, which is added if it is new. */
  public int node(long id) {
    return nodes.add(id);
  }

  /** The handle of a node, which is added if it is new. See {@link Ids} for equal spellings. */
  public int node(String id) {
    return nodes.add(id);
  }

  public int nodeCount() {
    return nodes.size();
  }

  /** Places a node, in degrees. */
  public void position(int node, double lon, double lat) {
    if (!Double.isFinite(lon) || !(Math.abs(lat) <= 90) || Math.abs(lon) > 720) {
      throw new BadInputException(
          "lon %s, lat %s is not a position. Give degrees, and check that the two are not swapped.",
          lon, lat);
    }
    int size = positions.length;
    if (2 * node >= size) {
      positions = Arrays.copyOf(positions, Math.max(2 * size, 2 * nodes.size()));
      Arrays.fill(positions, size, positions.length, Double.NaN);
    }
    positions[2 * node] = Earth.wrap(lon);
    positions[2 * node + 1] = lat;
  }

  /** Whether a node has been placed, and at another position than this. */
  public boolean isElsewhere(int node, double lon, double lat) {
    return 2 * node < positions.length
        && Math.hypot(Earth.wrap(positions[2 * node] - lon), positions[2 * node + 1] - lat) > 1e-9;
  }

  /**
   * Adds an edge and returns its handle. NaN stands for a weight or length that is not given. If
   * any edge has a weight, all need one; if none has, the same goes for lengths.
   */
  public int edge(int source, int target, double weight, double length) {
    checkEdge(weight, length);
    if (edges == weights.length) {
      ends = Arrays.copyOf(ends, 4 * edges);
      weights = Arrays.copyOf(weights, 2 * edges);
      lengths = Arrays.copyOf(lengths, 2 * edges);
    }
    ends[2 * edges] = source;
    ends[2 * edges + 1] = target;
    weights[edges] = weight;
    lengths[edges] = length;
    return edges++;
  }

  /** Refuses what {@link #edge} would, so that a reader can ask before it adds the nodes. */
  public void checkEdge(double weight, double length) {
    checkMeasure("weight", weight);
    checkMeasure("length", length);
    if (edges > 0 && Double.isNaN(weight) != Double.isNaN(weights[0])) {
      throw new BadInputException("Only some edges have a weight. Give one to all, or to none.");
    }
    if (edges > 0 && Double.isNaN(weight) && Double.isNaN(length) != Double.isNaN(lengths[0])) {
      throw new BadInputException("Only some edges have a length. Give one to all, or to none.");
    }
  }

  private static void checkMeasure(String name, double value) {
    if (value < 0 || Double.isInfinite(value)) {
      throw new BadInputException(
          "The %s %s is impossible. Make it finite and not negative.", name, value);
    }
  }

  /** Gives an edge an id, by which {@link Graph#segmentOfEdge} finds it. */
  public void label(int edge, String id) {
    if (labelCount == labels.length) {
      labels = Arrays.copyOf(labels, 2 * labelCount + 2);
    }
    labels[labelCount++] = edge;
    labels[labelCount++] = edgeIds.add(id);
  }

  /**
   * Gives an edge its course, as lon, lat, lon, lat, ... from either end. That also places its
   * nodes, if nothing else does.
   */
  public void shape(int edge, double[] points) {
    shapes.add(edge, points);
  }

  /** Takes whatever else the file says of its edges. */
  public EdgeDetails details() {
    return details;
  }

  /** Builds the graph, and reports what was untidy about it. */
  public Graph build(Progress progress) {
    if (nodes.size() == 0) {
      throw new BadInputException("The graph has no nodes. It needs at least one.");
    }
    Ids ids = nodes.sorted();
    int[] ranks = nodes.ranks(ids);
    int[] ranked = new int[2 * edges];
    Arrays.setAll(ranked, at -> ranks[ends[at]]);
    double[] edgeWeights = edgeWeights(progress);
    Segments segments = new Segments(ids, ranked, edgeWeights, lengths);
    Ids sortedEdgeIds = edgeIds.sorted();
    double[] placed = rankedPositions(ranks);
    shapes.placeNodes(ranked, placed);
    EdgeShapes.Distinct distinct = shapes.distinct(segments, ranked, placed);
    boolean plain = shapes.isEmpty() && !details.isRich() && segments.areTwoWayRoads(details);
    Graph graph =
        new Graph(
            new GraphArrays(
                ids.numbers(),
                ids.names(),
                placed,
                segments.ends(),
                segments.weights(),
                segments.lengths(),
                sortedEdgeIds.numbers(),
                sortedEdgeIds.names(),
                edgeSegments(sortedEdgeIds, segments),
                distinct.segments(),
                distinct.ends(),
                distinct.points()),
            plain
                ? null
                : LinkMaker.make(
                    new LinkMaker.Edges(ranked, edgeWeights, lengths, distinct.ofEdges(), details),
                    ids.size()));
    segments.report(progress);
    GraphReport.write(graph, progress);
    nodes.report(progress);
    return graph;
  }

  private double[] edgeWeights(Progress progress) {
    double[] result = Arrays.copyOf(weights, edges);
    if (edges == 0 || !Double.isNaN(weights[0])) {
      return result;
    }
    if (Double.isNaN(lengths[0])) {
      Arrays.fill(result, 1);
      return result;
    }
    // Sorting makes the sum, to its last bit, independent of the order of the rows.
    double[] proper =
        IntStream.range(0, edges)
            .filter(e -> ends[2 * e] != ends[2 * e + 1])
            .mapToDouble(e -> lengths[e])
            .sorted()
            .toArray();
    double mean = Arrays.stream(proper).filter(length -> length > 0).average().orElse(1);
    Arrays.setAll(result, e -> lengths[e] > 0 ? mean / lengths[e] : 1 / ZERO_LENGTH);
    long zeros = Arrays.stream(proper).filter(length -> length == 0).count();
    if (zeros > 0) {
      progress.warn(
          "%,d edge(s) have zero length. Each counts as a thousandth of the mean length.", zeros);
    }
    return result;
  }

  private double[] rankedPositions(int[] ranks) {
    double[] ranked =
        DoubleArrays.filled(
            positions.length == 0 && shapes.isEmpty() ? 0 : 2 * ranks.length, Double.NaN);
    for (int node = 0; node < Math.min(ranks.length, positions.length / 2); node++) {
      System.arraycopy(positions, 2 * node, ranked, 2 * ranks[node], 2);
    }
    return ranked;
  }

  private int[] edgeSegments(Ids sorted, Segments segments) {
    int unset = -2;
    int[] ranks = edgeIds.ranks(sorted);
    int[] result = new int[ranks.length];
    Arrays.fill(result, unset);
    for (int at = 0; at < labelCount; at += 2) {
      int segment = segments.of(labels[at]);
      int id = ranks[labels[at + 1]];
      result[id] = result[id] == unset || result[id] == segment ? segment : -1;
    }
    return result;
  }
}
