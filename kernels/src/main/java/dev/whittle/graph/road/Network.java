package dev.whittle.graph.road;

import dev.whittle.BadInputException;
import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Ids;
import dev.whittle.graph.Links;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Roads, and the <em>sites</em> on them at which a field has its values. A row's first coordinate
 * is the index of a site. Immutable and thread-safe.
 */
public final class Network implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What the sites are. */
  public enum Kind {
    NODES("nodes"),
    /** All the roads between two nodes, in both directions. */
    SEGMENTS("segments"),
    /** One direction of one road. */
    LINKS("directed segments");

    private final String plural;

    Kind(String plural) {
      this.plural = plural;
    }

    /** What users call them. */
    public String plural() {
      return plural;
    }
  }

  private final Graph roads;
  private final Kind kind;

  // Each is made when it is first needed.
  private transient @Nullable RoadAttributes attributes;
  private transient int @Nullable [] leadingLinks;
  private transient @Nullable Map<String, Map<String, List<Integer>>> indexes;

  public Network(Graph roads, Kind kind) {
    if (kind != Kind.NODES && roads.segmentCount() == 0) {
      throw new BadInputException("The graph has no segments. Place observations on its nodes.");
    }
    this.roads = roads;
    this.kind = kind;
  }

  public Graph roads() {
    return roads;
  }

  public Kind kind() {
    return kind;
  }

  public boolean onNodes() {
    return kind == Kind.NODES;
  }

  public boolean isDirected() {
    return kind == Kind.LINKS;
  }

  /** The number of sites. */
  public int count() {
    return switch (kind) {
      case NODES -> roads.nodeCount();
      case SEGMENTS -> roads.segmentCount();
      case LINKS -> roads.links().count();
    };
  }

  /** The node at which a site begins. */
  public int source(int site) {
    return switch (kind) {
      case NODES -> site;
      case SEGMENTS -> roads.source(site);
      case LINKS -> roads.links().from(site);
    };
  }

  /** The node at which it ends. */
  public int target(int site) {
    return switch (kind) {
      case NODES -> site;
      case SEGMENTS -> roads.target(site);
      case LINKS -> roads.links().to(site);
    };
  }

  /**
   * The site at the start of a link, or else at its end. Unless the sites are nodes, those are the
   * same.
   */
  public int siteOf(int link, boolean start) {
    Links links = roads.links();
    return switch (kind) {
      case NODES -> start ? links.from(link) : links.to(link);
      case SEGMENTS -> roads.segment(links.from(link), links.to(link));
      case LINKS -> link;
    };
  }

  /** The courses of a site's roads. A node has none. */
  public List<double[]> shapes(int site) {
    return switch (kind) {
      case NODES -> List.of();
      case SEGMENTS -> roads.shapes(site);
      case LINKS -> Stream.of(roads.course(site)).filter(course -> course.length > 0).toList();
    };
  }

  /** The lon and lat of a node, or half-way along a road; NaN if unknown. */
  public double[] position(int site) {
    return onNodes()
        ? new double[] {roads.lon(site), roads.lat(site)}
        : shapes(site).stream()
            .findFirst()
            .map(Earth::midpoint)
            .orElse(new double[] {Double.NaN, Double.NaN});
  }

  /** A site in words. */
  public String name(int site) {
    Ids ids = roads.nodes();
    return onNodes()
        ? "node " + ids.name(site)
        : "the segment from " + ids.name(source(site)) + " to " + ids.name(target(site));
  }

  public synchronized RoadAttributes attributes() {
    if (attributes == null) {
      attributes = new RoadAttributes(roads.links());
    }
    return attributes;
  }

  /**
   * The link whose attributes a site has: the one of the most important class there. {@link
   * Links#NONE} for an isolated node.
   */
  public int leadingLink(int site) {
    return isDirected() ? site : leadingLinks()[site];
  }

  private synchronized int[] leadingLinks() {
    if (leadingLinks == null) {
      int[] ranks =
          IntStream.range(0, roads.links().count())
              .map(link -> RoadClass.of(attributes().highway(link)).rank())
              .toArray();
      int[] leading = new int[count()];
      Arrays.fill(leading, Links.NONE);
      for (int link = 0; link < ranks.length; link++) {
        for (int site : new int[] {siteOf(link, true), siteOf(link, false)}) {
          int other = leading[site];
          boolean better =
              other == Links.NONE
                  || ranks[link] < ranks[other]
                  || (ranks[link] == ranks[other] && roads.links().isImplied(other));
          leading[site] = better ? link : other;
        }
      }
      leadingLinks = leading;
    }
    return leadingLinks;
  }

  /**
   * The segment between two nodes, or on a directed network the link from one to the other.
   *
   * @param key tells parallel links apart, or is NaN
   * @throws BadInputException unless there is exactly one
   */
  public int between(int from, int to, double key) {
    int segment = roads.segment(from, to);
    if (segment < 0) {
      throw new BadInputException(
          "no segment joins the nodes '%s' and '%s'.",
          roads.nodes().name(from), roads.nodes().name(to));
    }
    return isDirected() ? link(from, to, key) : segment;
  }

  /** The same for the link from one node to another, whatever the sites are. */
  public int link(int from, int to, double key) {
    String a = roads.nodes().name(from);
    String b = roads.nodes().name(to);
    int[] all = roads.links().between(from, to);
    if (all.length == 0) {
      throw new BadInputException(
          "the road between the nodes '%1$s' and '%2$s' is one-way, from '%2$s' to '%1$s'.", a, b);
    }
    int[] meant =
        Arrays.stream(all)
            .filter(link -> Double.isNaN(key) || roads.links().key(link) == key)
            .toArray();
    if (meant.length != 1) {
      throw new BadInputException(
          "the roads from '%s' to '%s' have the keys %s. Give one of those in a column 'key'.",
          a, b, Arrays.stream(all).mapToObj(roads.links()::key).toList());
    }
    return meant[0];
  }

  /**
   * The link of the edge with an id, in the direction in which the file lists it; or {@link
   * Links#NONE}. An id of several is refused.
   */
  public int linkOfEdge(String id) {
    List<Integer> listed =
        linksWith(RoadAttributes.EDGE, id).stream()
            .filter(link -> !roads.links().isImplied(link))
            .toList();
    if (listed.size() > 1) {
      throw new BadInputException(
          "The edge id '%s' is on several directed segments. Name one by its source and target.",
          id);
    }
    return listed.isEmpty() ? Links.NONE : listed.get(0);
  }

  /** The links that have an id in one of their attributes, such as their way. */
  public List<Integer> linksWith(String attribute, String id) {
    return index(attribute).getOrDefault(Ids.plain(id), List.of());
  }

  private synchronized Map<String, List<Integer>> index(String attribute) {
    if (indexes == null) {
      indexes = new HashMap<>();
    }
    return indexes.computeIfAbsent(
        attribute,
        name -> {
          Map<String, List<Integer>> index = new HashMap<>();
          attributes()
              .find(name)
              .ifPresent(
                  ids -> {
                    for (int link = 0; link < roads.links().count(); link++) {
                      String text = ids.text(link);
                      for (String id :
                          text == null
                              ? List.<String>of()
                              : name.equals(RoadAttributes.WAY)
                                  ? Tags.items(text)
                                  : List.of(text)) {
                        index
                            .computeIfAbsent(Ids.plain(id), unused -> new ArrayList<>(2))
                            .add(link);
                      }
                    }
                  });
          return index;
        });
  }
}
