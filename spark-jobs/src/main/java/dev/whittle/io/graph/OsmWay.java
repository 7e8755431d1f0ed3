package dev.whittle.io.graph;

import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.road.RoadAttributes;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One version of an OpenStreetMap way.
 *
 * @param tags only those that matter to a road
 */
record OsmWay(long id, long version, long[] nodes, Map<String, String> tags) {
  private static final Pattern DRIVABLE =
      Pattern.compile(
          "(motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|road");
  private static final Pattern KEPT =
      Pattern.compile("highway|oneway|junction|name|lanes|maxspeed(:forward|:backward)?");

  /** A way with the tags that a file gives it. It keeps none unless cars may use it. */
  static OsmWay of(long id, long version, long[] nodes, Map<String, String> tags) {
    boolean drivable =
        DRIVABLE.matcher(tags.getOrDefault("highway", "")).matches()
            && !"yes".equals(tags.get("area"))
            && !isClosedToCars(tags);
    return new OsmWay(
        id,
        version,
        nodes,
        drivable
            ? tags.entrySet().stream()
                .filter(tag -> KEPT.matcher(tag.getKey()).matches())
                .collect(
                    Collectors.toUnmodifiableMap(
                        tag -> tag.getKey().intern(), tag -> tag.getValue().intern()))
            : Map.of());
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

  boolean isDrivable() {
    return !tags.isEmpty();
  }

  /** Whether traffic may go in the order of the nodes, or else against it. */
  boolean allows(boolean forward) {
    boolean implied =
        "motorway".equals(tags.get("highway")) || "roundabout".equals(tags.get("junction"));
    String oneway = tags.getOrDefault("oneway", implied ? "yes" : "no");
    return forward ? !oneway.equals("-1") : !Set.of("yes", "true", "1").contains(oneway);
  }

  /** Gives an edge this way's attributes in one direction. */
  void describe(int edge, boolean forward, EdgeDetails details) {
    details.attribute(edge, RoadAttributes.WAY, Long.toString(id));
    details.attribute(edge, RoadAttributes.HIGHWAY, tags.get("highway"));
    details.attribute(
        edge,
        RoadAttributes.MAXSPEED,
        tags.getOrDefault(
            forward ? "maxspeed:forward" : "maxspeed:backward", tags.get("maxspeed")));
    details.attribute(edge, RoadAttributes.LANES, tags.get("lanes"));
    details.attribute(edge, "name", tags.get("name"));
  }
}
