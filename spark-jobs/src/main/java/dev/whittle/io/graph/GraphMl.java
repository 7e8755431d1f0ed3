package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.GraphBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** GraphML, as OSMnx, NetworkX and igraph write it. */
final class GraphMl implements Xml.Handler {
  private static final Set<String> WANTED =
      Set.of("x", "y", "lon", "lat", "longitude", "latitude", "weight", "length", "geometry");

  private record Place(int node, double lon, double lat) {}

  private final GraphBuilder graph;

  /** The name of each key, by its id. */
  private final Map<String, String> keys = new HashMap<>();

  private final Map<String, String> defaults = new HashMap<>();
  private final BitSet declared = new BitSet();
  private final BitSet placed = new BitSet();

  /** Positions from x and y, which may be projected or merely a drawing's layout. */
  private final List<Place> planar = new ArrayList<>();

  private final List<Place> shapeEnds = new ArrayList<>();
  private boolean directedByDefault = true;
  private long unreadShapes;

  // The element being read.
  private final Map<String, String> data = new HashMap<>();
  private String key = "";
  private int source;
  private int target;
  private boolean directed;
  private @Nullable String edgeId;

  private GraphMl(GraphBuilder graph) {
    this.graph = graph;
  }

  static void read(Source source, GraphBuilder graph, Progress progress) throws IOException {
    GraphMl reader = new GraphMl(graph);
    Xml.scan(source, reader);
    reader.finish(source.name(), progress);
  }

  @Override
  public void start(String element, Xml xml) throws XMLStreamException {
    switch (element) {
      case "key" -> {
        String name = xml.optional("attr.name");
        key = (name == null ? xml.required("id") : name).toLowerCase(Locale.ROOT);
        keys.put(xml.required("id"), key);
        // A default for nodes must not become the weight of edges.
        key = "node".equals(xml.optional("for")) ? "" : key;
      }
      case "default" -> {
        if (key.equals("weight") || key.equals("length")) {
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
        String name = keys.getOrDefault(xml.required("key"), "");
        if (WANTED.contains(name)) {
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
        placed.set(source);
      } else if (!Double.isNaN(number("x") + number("y"))) {
        planar.add(new Place(source, number("x"), number("y")));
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
    if (edgeId != null) {
      graph.label(edge, edgeId);
    }
    String wkt = data.get("geometry");
    double[] points = wkt == null ? null : Wkt.lineString(wkt);
    if (points == null) {
      unreadShapes += wkt == null ? 0 : 1;
      return;
    }
    graph.shape(edge, points);
    if (directed) {
      shapeEnds.add(new Place(source, points[0], points[1]));
      shapeEnds.add(new Place(target, points[points.length - 2], points[points.length - 1]));
    }
  }

  private void finish(String file, Progress progress) {
    boolean geographic =
        (keys.containsValue("crs") || keys.containsValue("osmid"))
            && planar.stream().allMatch(place -> Wkt.isDegrees(place.lon, place.lat));
    if (geographic) {
      planar.forEach(this::place);
    } else if (!planar.isEmpty()) {
      progress.warn(
          "%s: x and y are not known to be degrees, and are not used. For maps and snapping, save"
              + " the graph unprojected or add a node table.",
          file);
    }
    shapeEnds.forEach(this::place);
    if (unreadShapes > 0) {
      progress.warn("%s: %,d shape(s) are not in degrees, and are not used.", file, unreadShapes);
    }
    int undeclared = graph.nodeCount() - declared.cardinality();
    if (undeclared > 0) {
      progress.warn("%s: edges name %,d node(s) with no <node>; they are added.", file, undeclared);
    }
  }

  private void place(Place place) {
    if (!placed.get(place.node)) {
      graph.position(place.node, place.lon, place.lat);
      placed.set(place.node);
    }
  }
}
