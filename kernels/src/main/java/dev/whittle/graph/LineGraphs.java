package dev.whittle.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.util.List;

/** Builds {@link Graph#lineGraph}. */
final class LineGraphs {
  private LineGraphs() {}

  static Graph of(Graph roads) {
    if (roads.segmentCount() == 0) {
      throw new BadInputException("The graph has no segments. Place observations on its nodes.");
    }
    int[] offsets = new int[roads.nodeCount() + 1];
    for (int s = 0; s < roads.segmentCount(); s++) {
      offsets[roads.source(s) + 1]++;
      offsets[roads.target(s) + 1] += roads.source(s) == roads.target(s) ? 0 : 1;
    }
    long pairs = 0;
    for (int meeting : offsets) {
      pairs += (long) meeting * (meeting - 1) / 2;
    }
    GraphBuilder.requireRoom("The line graph", roads.segmentCount(), pairs);
    Graph.accumulate(offsets);

    GraphBuilder line = new GraphBuilder();
    int[] next = offsets.clone();
    int[] incident = new int[offsets[roads.nodeCount()]];
    for (int s = 0; s < roads.segmentCount(); s++) {
      line.node(s);
      List<double[]> shapes = roads.shapes(s);
      if (!shapes.isEmpty()) {
        double[] middle = Earth.midpoint(shapes.get(0));
        line.position(s, middle[0], middle[1]);
      }
      incident[next[roads.source(s)]++] = s;
      if (roads.source(s) != roads.target(s)) {
        incident[next[roads.target(s)]++] = s;
      }
    }
    for (int node = 0; node < roads.nodeCount(); node++) {
      for (int i = offsets[node]; i < offsets[node + 1]; i++) {
        for (int j = i + 1; j < offsets[node + 1]; j++) {
          int a = incident[i];
          int b = incident[j];
          double weight = 2 / (1 / roads.weight(a) + 1 / roads.weight(b));
          line.edge(a, b, weight, (roads.length(a) + roads.length(b)) / 2);
        }
      }
    }
    return line.build(Progress.SILENT);
  }
}
