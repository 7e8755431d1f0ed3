package dev.whittle.graph.snap;

import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts positions on a graph. A position belongs to its nearest road, and on nodes, to the nearer
 * end of that road: the nearest node of all may be on another one. Immutable and thread-safe.
 */
public final class Placer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A node this much farther than the nearest road is still taken as it is. */
  private static final double TIE_METRES = 0.01;

  /**
   * Where a position goes.
   *
   * @param index of a node, or of a segment
   * @param offRoad the metres to the nearest road or node
   * @param moved the metres to the chosen node or segment
   */
  public record Place(int index, double offRoad, double moved) {}

  private final Graph graph;
  private final @Nullable Snapper nodes;
  private final @Nullable Snapper segments;

  public Placer(Graph graph, boolean onSegments) {
    this.graph = graph;
    boolean hasRoads =
        IntStream.range(0, graph.segmentCount()).anyMatch(s -> !graph.shapes(s).isEmpty());
    nodes = onSegments ? null : Snapper.toNodes(graph);
    segments = onSegments || hasRoads ? Snapper.toSegments(graph) : null;
  }

  /** Places a position in degrees. */
  public Place place(double lon, double lat) {
    Snapper.Snap road = segments == null ? null : segments.nearest(lon, lat);
    Snapper.Snap nearest = nodes == null ? Objects.requireNonNull(road) : nodes.nearest(lon, lat);
    Place place = new Place(nearest.index(), nearest.metres(), nearest.metres());
    if (road == null || nearest.metres() <= road.metres() + TIE_METRES) {
      return place;
    }
    return IntStream.of(graph.source(road.index()), graph.target(road.index()))
        .mapToObj(
            end ->
                new Place(
                    end, road.metres(), Earth.length(lon, lat, graph.lon(end), graph.lat(end))))
        .filter(end -> !Double.isNaN(end.moved()))
        .min(Comparator.comparingDouble(Place::moved))
        .orElse(place);
  }
}
