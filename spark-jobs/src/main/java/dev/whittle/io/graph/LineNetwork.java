package dev.whittle.io.graph;

import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.GraphBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Makes a graph of lines that name no nodes. They meet where they share a point exactly, so a
 * bridge does not meet what it crosses.
 */
final class LineNetwork {
  private record Line(double[] points, double weight, IntConsumer describe) {
    Place at(int k) {
      return new Place(Earth.wrap(points[2 * k]) + 0.0, points[2 * k + 1] + 0.0);
    }

    int count() {
      return points.length / 2;
    }
  }

  private record Place(double lon, double lat) {}

  private final List<Line> lines = new ArrayList<>();

  /** Takes a line in degrees, and what describes each edge that is cut from it. */
  void add(double[] points, double weight, IntConsumer describe) {
    lines.add(new Line(points, weight, describe));
  }

  /** Cuts the lines at their junctions, which are numbered from 1, from west to east. */
  void addTo(GraphBuilder graph, Progress progress) {
    if (lines.isEmpty()) {
      return;
    }
    Map<Place, Integer> nodes = new HashMap<>();
    for (Place place : junctions()) {
      int node = graph.node(nodes.size() + 1L);
      graph.position(node, place.lon, place.lat);
      nodes.put(place, node);
    }
    for (Line line : lines) {
      int start = 0;
      for (int k = 1; k < line.count(); k++) {
        Integer to = nodes.get(line.at(k));
        if (to != null && !line.at(k).equals(line.at(k - 1))) {
          double[] points = Arrays.copyOfRange(line.points, 2 * start, 2 * k + 2);
          int edge =
              graph.edge(
                  Objects.requireNonNull(nodes.get(line.at(start))),
                  to,
                  line.weight,
                  Earth.length(points));
          graph.shape(edge, points);
          line.describe.accept(edge);
          start = k;
        }
      }
    }
    progress.info(
        "The %,d lines name no source and target, so they are joined where they share a point, and"
            + " measured along their shapes.",
        lines.size());
  }

  /**
   * The ends, and the points at which lines meet or part. A road that is drawn once for each
   * direction has the same two neighbours in both.
   */
  private List<Place> junctions() {
    Map<Place, Set<Place>> neighbours = new HashMap<>();
    Set<Place> junctions = new HashSet<>();
    for (Line line : lines) {
      List<Place> places =
          IntStream.range(0, line.count())
              .filter(k -> k == 0 || !line.at(k).equals(line.at(k - 1)))
              .mapToObj(line::at)
              .toList();
      junctions.addAll(List.of(places.get(0), places.get(places.size() - 1)));
      for (int k = 1; k + 1 < places.size(); k++) {
        Set<Place> around = Set.copyOf(List.of(places.get(k - 1), places.get(k + 1)));
        if (!neighbours.computeIfAbsent(places.get(k), first -> around).equals(around)) {
          junctions.add(places.get(k));
        }
      }
    }
    return junctions.stream()
        .sorted(Comparator.comparingDouble(Place::lon).thenComparingDouble(Place::lat))
        .toList();
  }
}
