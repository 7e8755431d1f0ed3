package dev.whittle.io.graph;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** OpenStreetMap's XML encoding. */
final class OsmXml implements Xml.Handler {
  private final OsmRoads roads;
  private final Map<String, String> tags = new HashMap<>();
  private long wayId;

  /** Null outside a way that is being kept. */
  private LongStream.@Nullable Builder nodes;

  private OsmXml(OsmRoads roads) {
    this.roads = roads;
  }

  static void scan(Source source, OsmRoads roads) throws IOException {
    Xml.scan(source, new OsmXml(roads));
  }

  @Override
  public void start(String element, Xml xml) {
    if (element.equals("node") && !roads.wantsWays() && isLive(xml)) {
      roads.node(
          xml.integer("id"),
          Xml.number("lon", xml.required("lon")),
          Xml.number("lat", xml.required("lat")));
    } else if (element.equals("way") && roads.wantsWays() && isLive(xml)) {
      wayId = xml.integer("id");
      nodes = LongStream.builder();
      tags.clear();
    } else if (nodes != null && element.equals("nd")) {
      nodes.add(xml.integer("ref"));
    } else if (nodes != null && element.equals("tag")) {
      tags.put(xml.required("k"), xml.required("v"));
    }
  }

  /** Editors keep deleted objects in the file. */
  private static boolean isLive(Xml xml) {
    return !"delete".equals(xml.optional("action")) && !"false".equals(xml.optional("visible"));
  }

  @Override
  public void end(String element) {
    if (nodes != null && element.equals("way")) {
      roads.way(wayId, nodes.build().toArray(), tags);
      nodes = null;
    }
  }
}
