package dev.whittle.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The courses of a file's edges, each as lon, lat, lon, lat, ... from either end. Not thread-safe.
 */
final class EdgeShapes {
  /**
   * One edge's.
   *
   * @param points in whichever of its two directions sorts first, so that both directions of a road
   *     give the same polyline
   * @param turned whether that is against the direction in which it came
   */
  private record Shape(int edge, double[] points, boolean turned) {
    /** Where it begins, or else ends, as it came. */
    int tip(boolean first) {
      return first == turned ? points.length - 2 : 0;
    }
  }

  /**
   * The different shapes of each segment, as {@link GraphArrays} has them.
   *
   * @param ofEdges the shape of each edge from its source, as {@link Links#SHAPE} has it
   */
  record Distinct(int[] segments, int[] ends, double[] points, int[] ofEdges) {}

  private final List<Shape> shapes = new ArrayList<>();

  void add(int edge, double[] points) {
    if (points.length < 4 || points.length % 2 != 0) {
      throw new IllegalArgumentException("A shape needs two or more whole points");
    }
    double[] forward = points.clone();
    for (int at = 0; at < points.length; at += 2) {
      forward[at] = Earth.wrap(points[at]);
    }
    double[] backward = Earth.reversed(forward);
    boolean turned = Arrays.compare(forward, backward) > 0;
    shapes.add(new Shape(edge, turned ? backward : forward, turned));
  }

  boolean isEmpty() {
    return shapes.isEmpty();
  }

  /**
   * Gives the nodes that have no position those of their shapes' ends. Where two shapes meet, that
   * tells which end is which.
   */
  void placeNodes(int[] edgeEnds, double[] positions) {
    Map<Integer, Shape> earlier = new HashMap<>();
    for (Shape shape : shapes) {
      for (int end = 0; end < 2; end++) {
        int node = edgeEnds[2 * shape.edge + end];
        Shape other = Double.isNaN(positions[2 * node]) ? earlier.putIfAbsent(node, shape) : null;
        if (other != null && !Arrays.equals(other.points, shape.points)) {
          int tip = shape.tip(end == 0);
          int far = shape.tip(end != 0);
          System.arraycopy(
              shape.points,
              gap(shape, far, other) < gap(shape, tip, other) ? far : tip,
              positions,
              2 * node,
              2);
        }
      }
    }
    for (Shape shape : shapes) {
      boolean against = runsFromTarget(shape, edgeEnds, positions);
      for (int end = 0; end < 2; end++) {
        int node = edgeEnds[2 * shape.edge + end];
        if (Double.isNaN(positions[2 * node])) {
          System.arraycopy(shape.points, shape.tip((end == 0) != against), positions, 2 * node, 2);
        }
      }
    }
  }

  /** From a point of one shape to the nearer end of another. */
  private static double gap(Shape shape, int at, Shape other) {
    return Math.min(
        distance(shape.points, at, other.points, 0),
        distance(shape.points, at, other.points, other.points.length - 2));
  }

  /** In metres, and 0 if either position is unknown. */
  private static double distance(double[] a, int i, double[] b, int j) {
    return Double.isNaN(a[i] + b[j]) ? 0 : Earth.length(a[i], a[i + 1], b[j], b[j + 1]);
  }

  /** Whether a shape came from its edge's target to its source. */
  private static boolean runsFromTarget(Shape shape, int[] edgeEnds, double[] positions) {
    int source = 2 * edgeEnds[2 * shape.edge];
    int target = 2 * edgeEnds[2 * shape.edge + 1];
    return distance(shape.points, shape.tip(true), positions, target)
            + distance(shape.points, shape.tip(false), positions, source)
        < distance(shape.points, shape.tip(true), positions, source)
            + distance(shape.points, shape.tip(false), positions, target);
  }

  Distinct distinct(Segments segments, int[] edgeEnds, double[] positions) {
    Comparator<Shape> order =
        Comparator.<Shape>comparingInt(shape -> segments.of(shape.edge))
            .thenComparing(Shape::points, Arrays::compare);
    int[] ofEdges = new int[edgeEnds.length / 2];
    Arrays.fill(ofEdges, Links.NONE);
    List<Shape> distinct = new ArrayList<>();
    for (Shape shape : shapes.stream().sorted(order).toList()) {
      if (distinct.isEmpty() || order.compare(distinct.get(distinct.size() - 1), shape) != 0) {
        distinct.add(shape);
      }
      ofEdges[shape.edge] =
          2 * (distinct.size() - 1)
              + (shape.turned == runsFromTarget(shape, edgeEnds, positions) ? 0 : 1);
    }
    int[] ends = distinct.stream().mapToInt(shape -> shape.points.length).toArray();
    Graph.accumulate(ends);
    return new Distinct(
        distinct.stream().mapToInt(shape -> segments.of(shape.edge)).toArray(),
        ends,
        distinct.stream().flatMapToDouble(shape -> Arrays.stream(shape.points)).toArray(),
        ofEdges);
  }
}
