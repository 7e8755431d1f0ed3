package dev.whittle.graph.snap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphBuilder;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SnapperTest {
  /** The distance to a great-circle arc, by a ternary search along it with the haversine. */
  private static double toArc(double[] arc, double lon, double lat) {
    double low = 0;
    double high = 1;
    for (int step = 0; step < 60; step++) {
      double third = (high - low) / 3;
      if (along(arc, low + third, lon, lat) < along(arc, high - third, lon, lat)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return along(arc, low, lon, lat);
  }

  private static double along(double[] arc, double share, double lon, double lat) {
    double[] v = new double[6];
    Earth.toVector(arc[0], arc[1], v, 0);
    Earth.toVector(arc[2], arc[3], v, 3);
    for (int axis = 0; axis < 3; axis++) {
      v[axis] += share * (v[axis + 3] - v[axis]);
    }
    double east = Math.toDegrees(Math.atan2(v[1], v[0]));
    return Earth.length(lon, lat, east, Math.toDegrees(Math.atan2(v[2], Math.hypot(v[0], v[1]))));
  }

  @Property(seed = "1", tries = 40)
  void agreesWithAFullSearchAtTheDateLine(@ForAll long seed) {
    Random random = new Random(seed);
    double span = Math.pow(10, random.nextDouble(-3, 1));
    double centre = random.nextDouble(span - 90, 90 - span);
    int nodes = random.nextInt(2, 90);
    GraphBuilder builder = new GraphBuilder();
    for (int node = 0; node < nodes; node++) {
      builder.position(
          builder.node(node),
          180 + random.nextDouble(-span, span),
          centre + random.nextDouble(-span, span));
      builder.edge(node, random.nextInt(node + 1), 1, Double.NaN);
    }
    Graph graph = builder.build(Progress.SILENT);
    Snapper toNodes = Snapper.toNodes(graph);
    Snapper toSegments = Snapper.toSegments(graph);
    for (int query = 0; query < 5; query++) {
      double lon = -180 + random.nextDouble(-2 * span, 2 * span);
      double lat = centre + random.nextDouble(-span, span);
      check(
          toNodes.nearest(lon, lat),
          IntStream.range(0, nodes)
              .mapToDouble(n -> Earth.length(lon, lat, graph.lon(n), graph.lat(n)))
              .toArray());
      check(
          toSegments.nearest(lon, lat),
          IntStream.range(0, graph.segmentCount())
              .mapToDouble(s -> toArc(graph.shapes(s).get(0), lon, lat))
              .toArray());
    }
  }

  private static void check(Snapper.Snap snap, double[] distances) {
    assertThat(snap.metres()).isCloseTo(distances[snap.index()], within(1e-3));
    for (double distance : distances) {
      assertThat(snap.metres()).isLessThan(distance + 1e-3);
    }
  }

  @Test
  void followsShapes() {
    GraphBuilder builder = new GraphBuilder();
    int edge = builder.edge(builder.node(1), builder.node(2), 1, Double.NaN);
    builder.shape(edge, new double[] {179.9, 0, 179.9, 1, -179.9, 1, -179.9, 0});
    Graph graph = builder.build(Progress.SILENT);
    assertThat(Snapper.toSegments(graph).nearest(180, 0).metres()).isCloseTo(11119.5, within(0.1));
    Graph line = graph.lineGraph();
    assertThat(Earth.length(line.lon(0), line.lat(0), 180, 1)).isLessThan(0.01);
  }
}
