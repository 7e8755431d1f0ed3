package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.road.RoadAttributes;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.geo.Crs;
import dev.whittle.io.geo.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** GraphML, as OSMnx, NetworkX and igraph write it. */
final class GraphMl implements Xml.Handler {
  /** The data of an edge that are not attributes. */
  private static final Set<String> STRUCTURE =
      Set.of("weight", "length", "geometry", "key", "oneway", "from", "to");

  /**
   * Coordinates that wait for the file's system, which may come last: those of a node, or of an
   * edge's shape.
   */
  private record Raw(int owner, double[] points) {}

  private final GraphBuilder graph;

  /** The name of each key, by its id. */
  private final Map<String, String> keys = new HashMap<>();

  private final Map<String, String> defaults = new LinkedHashMap<>();
  private final BitSet declared = new BitSet();

  /** Positions from x and y, which may be projected or merely a drawing's layout. */
  private final List<Raw> planar = new ArrayList<>();

  private final List<Raw> shapes = new ArrayList<>();
  private final Map<Integer, String> edgeIds = new HashMap<>();
  private boolean directedByDefault = true;
  private @Nullable String crs;
  private long unreadShapes;

  // The element being read.
  private final Map<String, String> data = new LinkedHashMap<>();
  private String key = "";
  private int source;
  private int target;
  private boolean directed;
  private @Nullable String edgeId;

  private GraphMl(GraphBuilder graph) {
    this.graph = graph;
  }

  static void read(Source source, GraphOptions options, GraphBuilder graph, Progress progress)
      throws IOException {
    GraphMl reader = new GraphMl(graph);
    Xml.scan(source, reader);
    reader.nameEdges();
    reader.place(source.name(), options, progress);
    int undeclared = graph.nodeCount() - reader.declared.cardinality();
    if (undeclared > 0) {
      progress.warn(
          "%s: edges name %,d node(s) with no <node>; they are added.", source.name(), undeclared);
    }
  }

  @Override
  public void start(String element, Xml xml) throws XMLStreamException {
    switch (element) {
      case "key" -> {
        String name = xml.optional("attr.name");
        key = (name == null ? xml.required("id") : name).toLowerCase(Locale.ROOT);
        // yEd's keys hold drawings.
        if (xml.optional("yfiles.type") == null) {
          keys.put(xml.required("id"), key);
        }
        // A default for nodes must not become the weight of edges.
        key =
            Set.of("edge", "all").contains(Objects.requireNonNullElse(xml.optional("for"), "all"))
                ? key
                : "";
      }
      case "default" -> {
        if (!key.isEmpty()) {
          defaults.put(key, xml.text());
        }
      }
      case "graph" -> directedByDefault = !"undirected".equals(xml.optional("edgedefault"));
      case "node" -> {
        data.clear();
        source = graph.node(xml.required("id"));
        declared.set(source);
      }
      case "edge" -> {
        data.clear();
        data.putAll(defaults);
        source = graph.node(xml.required("source"));
        target = graph.node(xml.required("target"));
        String own = xml.optional("directed");
        directed = own == null ? directedByDefault : own.equals("true");
        edgeId = xml.optional("id");
      }
      case "data" -> {
        String name = keys.get(xml.required("key"));
        if ("crs".equals(name)) {
          crs = xml.text();
        } else if (name != null) {
          data.put(name, xml.text());
        }
      }
      case "hyperedge" ->
          throw new BadInputException("Hyperedges are not supported. Replace them with edges.");
      default -> {}
    }
  }

  @Override
  public void end(String element) {
    if (element.equals("node")) {
      double lon = number(data.containsKey("lon") ? "lon" : "longitude");
      double lat = number(data.containsKey("lat") ? "lat" : "latitude");
      if (!Double.isNaN(lon + lat)) {
        graph.position(source, lon, lat);
      } else if (!Double.isNaN(number("x") + number("y"))) {
        planar.add(new Raw(source, new double[] {number("x"), number("y")}));
      }
      data.clear();
    } else if (element.equals("edge")) {
      addEdge();
    }
  }

  private double number(String name) {
    return Xml.number(name, data.get(name));
  }

  private void addEdge() {
    // Undirected edges all point one way, so that parallel ones add.
    boolean turn = !directed && source > target;
    int edge =
        graph.edge(
            turn ? target : source, turn ? source : target, number("weight"), number("length"));
    graph
        .details()
        .direction(
            edge, directed ? EdgeDetails.Direction.FORWARD : undirected(turn ? target : source));
    if (edgeId != null) {
      graph.label(edge, edgeId);
      edgeIds.put(edge, edgeId);
    }
    setKey(edge, data.getOrDefault("key", ""));
    data.forEach(
        (name, text) -> {
          if (!STRUCTURE.contains(name)) {
            graph.details().attribute(edge, name, Cells.isMissing(text) ? null : text);
          }
        });
    String wkt = data.get("geometry");
    if (wkt != null) {
      Lines.joined(Lines.parse(wkt))
          .ifPresentOrElse(
              points -> shapes.add(new Raw(edge, turn ? Earth.reversed(points) : points)),
              () -> unreadShapes++);
    }
  }

  /** OSMnx's undirected graphs keep the first node of a one-way road as {@code from}. */
  private EdgeDetails.Direction undirected(int first) {
    String from = data.get("from");
    if (from == null
        || OneWays.direction(data.getOrDefault("oneway", ""))
            .filter(EdgeDetails.Direction.FORWARD::equals)
            .isEmpty()) {
      return EdgeDetails.Direction.BOTH;
    }
    return graph.node(from) == first
        ? EdgeDetails.Direction.FORWARD
        : EdgeDetails.Direction.BACKWARD;
  }

  private void setKey(int edge, String text) {
    if (text.matches("\\d{1,9}")) {
      graph.details().key(edge, Integer.parseInt(text));
    }
  }

  /** NetworkX writes the key of a parallel edge as its id, so ids that repeat are keys. */
  private void nameEdges() {
    boolean areKeys = new HashSet<>(edgeIds.values()).size() < edgeIds.size();
    edgeIds.forEach(
        (edge, id) -> {
          if (areKeys) {
            setKey(edge, id);
          } else {
            graph.details().attribute(edge, RoadAttributes.EDGE, id);
          }
        });
  }

  private void place(String file, GraphOptions options, Progress progress) {
    Crs system;
    try {
      system = options.crsOf(file, crs);
    } catch (BadInputException e) {
      // The graph serves without positions.
      progress.warn(
          "%s Until then, x, y and the shapes are not used.", String.valueOf(e.getMessage()));
      return;
    }
    boolean geographic =
        (options.crs() != null || keys.containsValue("crs") || keys.containsValue("osmid"))
            && planar.stream().allMatch(node -> system.toDegrees(node.points).isPresent());
    if (geographic) {
      planar.forEach(
          node ->
              system
                  .toDegrees(node.points)
                  .ifPresent(degrees -> graph.position(node.owner, degrees[0], degrees[1])));
    } else if (!planar.isEmpty()) {
      progress.warn(
          "%s: x and y are not known to be degrees, and are not used. For maps and snapping, give"
              + " --crs or a node table.",
          file);
    }
    shapes.forEach(
        shape ->
            system
                .toDegrees(shape.points)
                .ifPresentOrElse(
                    degrees -> graph.shape(shape.owner, degrees), () -> unreadShapes++));
    if (unreadShapes > 0) {
      progress.warn(
          "%s: %,d shape(s) are not a line in degrees, and are not used.", file, unreadShapes);
    }
  }
}
