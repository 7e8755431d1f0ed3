package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.GraphBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The drivable network in OpenStreetMap data. One pass keeps the roads and a second the positions
 * of their nodes, so that memory follows the roads and not the file. Ways are cut at junctions.
 */
final class OsmRoads {
  private static final Set<String> DRIVABLE =
      Set.of(
          "motorway",
          "motorway_link",
          "trunk",
          "trunk_link",
          "primary",
          "primary_link",
          "secondary",
          "secondary_link",
          "tertiary",
          "tertiary_link",
          "unclassified",
          "residential",
          "living_street",
          "road");

  /** One pass over a file, in either encoding. */
  interface Scanner {
    void scan(Source source, OsmRoads roads) throws IOException;
  }

  private record Way(long id, long[] nodes, boolean forward, boolean backward) {}

  private final List<Way> ways = new ArrayList<>();
  private boolean wantsWays = true;

  /** The sorted ids of all nodes on roads. */
  private long[] ids = new long[0];

  private double[] positions = new double[0];
  private final BitSet junctions = new BitSet();

  private OsmRoads() {}

  static void read(Source source, Scanner scanner, GraphBuilder graph, Progress progress)
      throws IOException {
    OsmRoads roads = new OsmRoads();
    scanner.scan(source, roads);
    List<Way> ways = roads.distinctWays();
    roads.index(ways);
    scanner.scan(source, roads);
    ways.forEach(way -> roads.cut(way, graph));
    if (graph.nodeCount() == 0) {
      throw new BadInputException(
          "%s holds no drivable road. Use an extract with highways and their nodes.",
          source.name());
    }
    progress.info("%s has %,d drivable ways.", source.name(), ways.size());
    long absent = Arrays.stream(roads.positions).filter(Double::isNaN).count() / 2;
    if (absent > 0) {
      progress.warn(
          "%s lacks %,d node(s) of its roads, as clipped extracts do. The roads are cut there.",
          source.name(), absent);
    }
  }

  /** Whether this pass is for the ways, or else for the nodes. */
  boolean wantsWays() {
    return wantsWays;
  }

  void way(long id, long[] nodes, Map<String, String> tags) {
    String highway = tags.getOrDefault("highway", "");
    if (!DRIVABLE.contains(highway) || "yes".equals(tags.get("area")) || isClosedToCars(tags)) {
      return;
    }
    boolean implied = highway.equals("motorway") || "roundabout".equals(tags.get("junction"));
    String oneway = tags.getOrDefault("oneway", implied ? "yes" : "no");
    boolean forwardOnly = oneway.equals("yes") || oneway.equals("true") || oneway.equals("1");
    ways.add(new Way(id, nodes, !oneway.equals("-1"), !forwardOnly));
  }

  /** The most specific access tag decides. */
  private static boolean isClosedToCars(Map<String, String> tags) {
    return Stream.of("motorcar", "motor_vehicle", "vehicle", "access")
        .filter(tags::containsKey)
        .findFirst()
        .map(tags::get)
        .filter(access -> access.equals("no") || access.equals("private"))
        .isPresent();
  }

  void node(long id, double lon, double lat) {
    int index = Arrays.binarySearch(ids, id);
    if (index >= 0) {
      if (!Wkt.isDegrees(lon, lat)) {
        throw new BadInputException(
            "Node %d lies at lon %s, lat %s, which is impossible. Correct it.", id, lon, lat);
      }
      positions[2 * index] = lon;
      positions[2 * index + 1] = lat;
    }
  }

  /** Joined extracts repeat the ways on their common border. */
  private List<Way> distinctWays() {
    ways.sort(Comparator.comparingLong(Way::id));
    List<Way> distinct = new ArrayList<>();
    for (Way way : ways) {
      if (distinct.isEmpty() || distinct.get(distinct.size() - 1).id != way.id) {
        distinct.add(way);
      }
    }
    return distinct;
  }

  private void index(List<Way> roads) {
    long[] uses = roads.stream().flatMapToLong(way -> Arrays.stream(way.nodes)).sorted().toArray();
    int count = 0;
    for (long id : uses) {
      if (count > 0 && uses[count - 1] == id) {
        junctions.set(count - 1);
      } else {
        uses[count++] = id;
      }
    }
    ids = Arrays.copyOf(uses, count);
    positions = new double[2 * count];
    Arrays.fill(positions, Double.NaN);
    wantsWays = false;
  }

  private void cut(Way way, GraphBuilder graph) {
    int[] nodes = Arrays.stream(way.nodes).mapToInt(id -> Arrays.binarySearch(ids, id)).toArray();
    int start = 0;
    for (int at = 0; at < nodes.length; at++) {
      if (isAbsent(nodes[at])) {
        start = at + 1;
      } else if (at > start
          && (junctions.get(nodes[at]) || at + 1 == nodes.length || isAbsent(nodes[at + 1]))) {
        add(way, Arrays.copyOfRange(nodes, start, at + 1), graph);
        start = at;
      }
    }
  }

  private boolean isAbsent(int node) {
    return Double.isNaN(positions[2 * node]);
  }

  private void add(Way way, int[] nodes, GraphBuilder graph) {
    double[] points = new double[2 * nodes.length];
    Arrays.setAll(points, at -> positions[2 * nodes[at / 2] + at % 2]);
    int from = junction(nodes[0], graph);
    int to = junction(nodes[nodes.length - 1], graph);
    double length = Earth.length(points);
    int edge = graph.edge(way.forward ? from : to, way.forward ? to : from, Double.NaN, length);
    graph.shape(edge, points);
    if (way.forward && way.backward && from != to) {
      graph.edge(to, from, Double.NaN, length);
    }
  }

  private int junction(int node, GraphBuilder graph) {
    int handle = graph.node(ids[node]);
    graph.position(handle, positions[2 * node], positions[2 * node + 1]);
    return handle;
  }
}
