package dev.whittle.graph;

import dev.whittle.Progress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Tells the user how large a graph is, and what in it may be a mistake. */
final class GraphReport {
  private GraphReport() {}

  static void write(Graph graph, Progress progress) {
    shape(graph, progress);
    strayNames(graph.nodes(), progress);
    lookalikes(graph.nodes(), progress);
  }

  private static void shape(Graph graph, Progress progress) {
    int[] sizes = new int[graph.nodeCount()];
    for (int component : GraphOperators.components(graph)) {
      sizes[component]++;
    }
    long components = Arrays.stream(sizes).filter(size -> size > 0).count();
    progress.info(
        "The graph has %,d nodes and %,d segments.", graph.nodeCount(), graph.segmentCount());
    if (components > 1) {
      progress.info(
          "It falls into %,d parts, which share no information: the largest has %,d nodes, and %,d"
              + " are isolated nodes.",
          components,
          Arrays.stream(sizes).max().orElseThrow(),
          Arrays.stream(sizes).filter(size -> size == 1).count());
    }
    long unplaced =
        IntStream.range(0, graph.nodeCount()).filter(n -> Double.isNaN(graph.lon(n))).count();
    if (graph.hasPositions() && unplaced > 0) {
      progress.warn("%,d node(s) have no position, so maps and snapping leave them out.", unplaced);
    }
  }

  private static void strayNames(Ids ids, Progress progress) {
    List<String> names =
        Arrays.stream(ids.names()).filter(name -> Ids.integer(name) == null).toList();
    if (!names.isEmpty() && 2 * names.size() < ids.size()) {
      progress.warn(
          "Most node ids are plain integers, but %,d are not, such as '%s'. Each is a node of its"
              + " own.",
          names.size(), names.get(0));
    }
  }

  private static void lookalikes(Ids ids, Progress progress) {
    Map<String, String> first = new HashMap<>();
    int count = 0;
    String example = "";
    for (String name : ids.names()) {
      String earlier = first.putIfAbsent(Ids.loose(name), name);
      if (earlier != null && count++ == 0) {
        example = "'" + earlier + "' and '" + name + "'";
      }
    }
    if (count > 0) {
      progress.warn(
          "%,d node id(s) differ from another only in letter case, spaces, leading zeros or letters"
              + " that look alike, such as %s. Each is a node of its own. If they are meant as one,"
              + " spell them alike.",
          count, example);
    }
  }
}
