package dev.whittle.io.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;

/** OpenStreetMap's XML encoding, also as Overpass writes it with positions in the ways. */
final class OsmXml implements Xml.Handler {
  private final OsmRoads roads;

  // The way or the relation being read.
  private final Map<String, String> tags = new HashMap<>();
  private final List<OsmRoads.Member> members = new ArrayList<>();
  private LongStream.Builder nodes = LongStream.builder();
  private long id;
  private long version;
  private boolean live;

  private OsmXml(OsmRoads roads) {
    this.roads = roads;
  }

  static void scan(Source source, OsmRoads roads) throws IOException {
    Xml.scan(source, new OsmXml(roads));
  }

  @Override
  public void start(String element, Xml xml) {
    if (!roads.wantsWays()) {
      place(element, xml);
      return;
    }
    switch (element) {
      case "node" -> live = false;
      case "way", "relation" -> {
        id = xml.integer("id");
        version = version(xml);
        live = isLive(xml);
        nodes = LongStream.builder();
        members.clear();
        tags.clear();
      }
      case "nd" -> {
        if (live && members.isEmpty()) {
          nodes.add(xml.integer("ref"));
        }
      }
      case "member" ->
          members.add(
              new OsmRoads.Member(
                  Objects.requireNonNullElse(xml.optional("role"), ""),
                  "node".equals(xml.optional("type")),
                  xml.integer("ref")));
      case "tag" -> {
        if (live) {
          tags.put(xml.required("k"), xml.required("v"));
        }
      }
      default -> {}
    }
  }

  private void place(String element, Xml xml) {
    if (element.equals("node")) {
      boolean present = isLive(xml);
      roads.node(
          xml.integer("id"),
          version(xml),
          Xml.number("lon", present ? xml.required("lon") : null),
          Xml.number("lat", present ? xml.required("lat") : null));
    } else if (element.equals("nd") && xml.optional("lon") != null && xml.optional("ref") != null) {
      roads.node(
          xml.integer("ref"),
          0,
          Xml.number("lon", xml.required("lon")),
          Xml.number("lat", xml.required("lat")));
    }
  }

  private static long version(Xml xml) {
    return xml.optional("version") == null ? 0 : xml.integer("version");
  }

  /** Editors and histories keep deleted objects in the file. */
  private static boolean isLive(Xml xml) {
    return !"delete".equals(xml.optional("action")) && !"false".equals(xml.optional("visible"));
  }

  @Override
  public void end(String element) {
    if (roads.wantsWays() && element.equals("way")) {
      roads.way(id, version, nodes.build().toArray(), tags);
      nodes = LongStream.builder();
    } else if (roads.wantsWays() && element.equals("relation")) {
      roads.relation(members, tags);
    }
  }
}
