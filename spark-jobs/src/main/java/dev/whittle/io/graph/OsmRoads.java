package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Tags;
import dev.whittle.io.geo.Crs;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The drivable network in OpenStreetMap data. One pass keeps the roads and a second the positions
 * of their nodes, so that memory follows the roads and not the file. Ways are cut at junctions. Of
 * several versions of a way or a node, the latest counts.
 */
final class OsmRoads {
  /** The members of a turn restriction: a way, a node and a way. */
  private static final List<String> ROLES = List.of("from", "via", "to");

  /** One pass over a file, in either encoding. */
  interface Scanner {
    void scan(Source source, OsmRoads roads) throws IOException;
  }

  /** One member of a relation. */
  record Member(String role, boolean isNode, long id) {}

  private final NavigableMap<Long, OsmWay> ways = new TreeMap<>();
  private final EdgeDetails details;
  private boolean wantsWays = true;
  private boolean hasPositionsOnWays;
  private long superseded;
  private long unusedRestrictions;

  /** The sorted ids of all nodes on roads. */
  private long[] ids = new long[0];

  private double[] positions = new double[0];
  private int[] versions = new int[0];
  private final BitSet junctions = new BitSet();

  private OsmRoads(EdgeDetails details) {
    this.details = details;
  }

  static void read(Source source, Scanner scanner, GraphBuilder graph, Progress progress)
      throws IOException {
    OsmRoads roads = new OsmRoads(graph.details());
    scanner.scan(source, roads);
    List<OsmWay> ways = roads.ways.values().stream().filter(OsmWay::isDrivable).toList();
    roads.index(ways);
    scanner.scan(source, roads);
    ways.forEach(way -> roads.cut(way, graph));
    if (graph.nodeCount() == 0) {
      throw new BadInputException(
          "%s holds no drivable road. Use an extract with highways and their nodes.",
          source.name());
    }
    progress.info("%s has %,d drivable ways.", source.name(), ways.size());
    if (roads.superseded > 0) {
      progress.warn(
          "%s is a history: %,d earlier version(s) of ways are left out.",
          source.name(), roads.superseded);
    }
    if (roads.unusedRestrictions > 0) {
      progress.info(
          "%,d turn restriction(s) are not from one way through a node to another, and are not"
              + " used.",
          roads.unusedRestrictions);
    }
    long absent = Arrays.stream(roads.positions).filter(Double::isNaN).count() / 2;
    if (absent > 0) {
      progress.warn(
          "%s lacks %,d node(s) of its roads, as clipped extracts do. The roads are cut there.",
          source.name(), absent);
    }
  }

  /** Whether this pass is for the ways and the relations, or else for the nodes. */
  boolean wantsWays() {
    return wantsWays;
  }

  /**
   * Notes that ways carry the positions of their nodes, so that the second pass must look at them
   * too.
   */
  void sawPositionsOnWays() {
    hasPositionsOnWays = true;
  }

  boolean hasPositionsOnWays() {
    return hasPositionsOnWays;
  }

  /**
   * Takes a way. A deleted one has no tags. Joined extracts repeat the ways on their common border.
   */
  void way(long id, long version, long[] nodes, Map<String, String> tags) {
    OsmWay way = OsmWay.of(id, version, nodes, tags);
    OsmWay other = ways.get(id);
    superseded += other != null && other.version() != version ? 1 : 0;
    if (other == null ? way.isDrivable() || nodes.length == 0 : version > other.version()) {
      ways.put(id, way);
    }
  }

  /** Takes a relation, if it restricts the turns of cars at all times. */
  void relation(List<Member> members, Map<String, String> tags) {
    String rule = tags.getOrDefault("restriction:motorcar", tags.getOrDefault("restriction", ""));
    if (!"restriction".equals(tags.get("type"))
        || !rule.matches("(no|only)_.*")
        || Tags.items(tags.getOrDefault("except", "")).contains("motorcar")) {
      return;
    }
    Map<String, List<Member>> byRole =
        members.stream().collect(Collectors.groupingBy(Member::role));
    List<Member> three =
        ROLES.stream().flatMap(role -> byRole.getOrDefault(role, List.of()).stream()).toList();
    if (!three.stream().map(Member::role).toList().equals(ROLES)
        || three.stream().anyMatch(member -> member.isNode != member.role.equals("via"))) {
      unusedRestrictions++;
    } else if (three.get(0).id != three.get(2).id) {
      details.restrict(
          new Links.Restriction(
              three.get(0).id, three.get(1).id, three.get(2).id, rule.startsWith("only")));
    }
  }

  /** Takes a node. A deleted one lies at NaN. */
  void node(long id, long version, double lon, double lat) {
    int index = Arrays.binarySearch(ids, id);
    if (index >= 0 && version >= versions[index]) {
      if (!Double.isNaN(lon) && !Crs.isDegrees(lon, lat)) {
        throw new BadInputException(
            "Node %d lies at lon %s, lat %s, which is impossible. Correct it.", id, lon, lat);
      }
      versions[index] = (int) Math.min(version, Integer.MAX_VALUE);
      positions[2 * index] = lon;
      positions[2 * index + 1] = lat;
    }
  }

  private void index(List<OsmWay> roads) {
    long[] uses =
        roads.stream().flatMapToLong(way -> Arrays.stream(way.nodes())).sorted().toArray();
    int count = 0;
    for (long id : uses) {
      if (count > 0 && uses[count - 1] == id) {
        junctions.set(count - 1);
      } else {
        uses[count++] = id;
      }
    }
    ids = Arrays.copyOf(uses, count);
    versions = new int[count];
    positions = new double[2 * count];
    Arrays.fill(positions, Double.NaN);
    wantsWays = false;
  }

  private void cut(OsmWay way, GraphBuilder graph) {
    int[] nodes = Arrays.stream(way.nodes()).mapToInt(id -> Arrays.binarySearch(ids, id)).toArray();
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

  /** Adds an edge for each direction. A loop is one edge, even if it runs both ways. */
  private void add(OsmWay way, int[] nodes, GraphBuilder graph) {
    double length = Earth.length(points(nodes));
    boolean twoWayLoop =
        nodes[0] == nodes[nodes.length - 1] && way.allows(true) && way.allows(false);
    for (boolean forward : new boolean[] {true, false}) {
      if (way.allows(forward) && (forward || !twoWayLoop)) {
        int[] order =
            IntStream.range(0, nodes.length)
                .map(k -> nodes[forward ? k : nodes.length - 1 - k])
                .toArray();
        int edge =
            graph.edge(
                junction(order[0], graph),
                junction(order[order.length - 1], graph),
                Double.NaN,
                length);
        graph.shape(edge, points(order));
        details.direction(
            edge, twoWayLoop ? EdgeDetails.Direction.BOTH : EdgeDetails.Direction.FORWARD);
        details.innerNodes(
            edge, Arrays.stream(order, 1, order.length - 1).mapToLong(node -> ids[node]).toArray());
        way.describe(edge, forward, details);
      }
    }
  }

  private double[] points(int[] nodes) {
    return IntStream.range(0, 2 * nodes.length)
        .mapToDouble(at -> positions[2 * nodes[at / 2] + at % 2])
        .toArray();
  }

  private int junction(int node, GraphBuilder graph) {
    int handle = graph.node(ids[node]);
    graph.position(handle, positions[2 * node], positions[2 * node + 1]);
    return handle;
  }
}
