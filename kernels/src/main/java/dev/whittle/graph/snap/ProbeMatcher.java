package dev.whittle.graph.snap;

import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Links;
import dev.whittle.graph.road.Network;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts probes on the links of a network. A probe goes to the piece of road with the least (distance
 * / 10 m)² + (angle to its heading / 25°)², so it is never put against the traffic while a road
 * that suits it is near. Where a link's count of probes is known, −2 log of its probes per metre is
 * added, so that a busy road keeps the probes that stray toward a quiet one. Immutable and
 * thread-safe.
 */
public final class ProbeMatcher implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The usual errors of a position in metres, and of a heading in degrees. */
  private static final double POSITION_SD = 10;

  private static final double HEADING_SD = 25;

  /** Roads this much farther than the nearest are weighed too. */
  private static final double SLACK_METRES = 60;

  /** Another road makes a probe ambiguous if it is at least a third as likely. */
  private static final double CLOSE = 2 * Math.log(3);

  /** A position this close to a road was most likely put there, and is no probe that strayed. */
  private static final double EXACT_METRES = 0.2;

  /**
   * Each link is given this many probes more, on as much more road as usually has them, so that a
   * few say little.
   */
  private static final double PRIOR_PROBES = 2;

  /** Up to this angle, the next road is the same one going on. */
  private static final double STRAIGHT = 35;

  /** How well a probe fits where it is put. */
  public enum Fit {
    CLEAR,
    /** Another site suits it about as well. */
    AMBIGUOUS,
    /** It heads across or against the traffic of every road near it. */
    CONTRARY
  }

  /** Where a probe goes, and on which link. */
  public record Match(Placer.Place place, int link, Fit fit) {}

  private final Network network;

  /** Null if the graph has no positions. Then only ways can be matched. */
  private final @Nullable Snapper snapper;

  /** For each link, −2 log of its probes per metre; or empty. */
  private final double[] rarities;

  /** A matcher that knows how many probes each link has had, unless that array is empty. */
  public ProbeMatcher(Network network, double[] probes) {
    double[] metres =
        IntStream.range(0, probes.length)
            .mapToDouble(link -> Earth.length(network.roads().course(link)))
            .toArray();
    // A link's first probe may be the very one that is being matched, so it does not count.
    double spacing = Arrays.stream(metres).sum() / Math.max(1, Arrays.stream(probes).sum());
    rarities =
        IntStream.range(0, probes.length)
            .mapToDouble(
                link ->
                    -2
                        * Math.log(
                            (Math.max(0, probes[link] - 1) + PRIOR_PROBES)
                                / (metres[link] + PRIOR_PROBES * spacing)))
            .toArray();
    this.network = network;
    snapper = network.roads().hasPositions() ? Snapper.toLinks(network.roads()) : null;
  }

  public Network network() {
    return network;
  }

  /**
   * Matches a position in degrees, which may be NaN if some links are named.
   *
   * @param heading in degrees east of north, or NaN
   * @param among the only links that it may be on, or none for any
   * @param reach the metres beyond which a road counts only if none is nearer
   */
  public Match match(double lon, double lat, double heading, List<Integer> among, double reach) {
    if (Double.isNaN(lon + lat)) {
      return alongWay(among, heading);
    }
    if (snapper == null) {
      throw Snapper.noPositions();
    }
    double nearest = snapper.nearest(lon, lat).metres() + 1e-6;
    double radius =
        Math.max(nearest, among.isEmpty() ? Math.min(reach, nearest + SLACK_METRES) : reach);
    List<Snapper.Piece> pieces =
        snapper.within(lon, lat, radius).stream()
            .filter(piece -> among.isEmpty() || among.contains(piece.index()))
            .toList();
    if (pieces.isEmpty()) {
      double metres =
          Snapper.toLines(among.size(), k -> List.of(network.roads().course(among.get(k))))
              .nearest(lon, lat)
              .metres();
      return new Match(
          new Placer.Place(network.siteOf(among.get(0), true), metres, metres),
          among.get(0),
          Fit.CLEAR);
    }
    boolean strayed = rarities.length > 0 && !Double.isNaN(heading) && nearest > EXACT_METRES;
    // Rounded, so that the two directions of a road tie exactly where the heading cannot tell.
    ToDoubleFunction<Snapper.Piece> cost =
        piece ->
            Math.rint(
                    1e6
                        * (Math.pow(piece.metres() / POSITION_SD, 2)
                            + Math.pow(angle(heading, piece) / HEADING_SD, 2)
                            + (strayed ? rarities[piece.index()] : 0)))
                / 1e6;
    Snapper.Piece best =
        Collections.min(
            pieces, Comparator.comparingDouble(cost).thenComparingInt(Snapper.Piece::index));
    double bar = cost.applyAsDouble(best) + CLOSE;
    boolean rivalled =
        pieces.stream()
            .anyMatch(other -> cost.applyAsDouble(other) < bar && isAnotherRoad(best, other));
    return new Match(
        place(best, lon, lat),
        best.index(),
        angle(heading, best) > 60 ? Fit.CONTRARY : rivalled ? Fit.AMBIGUOUS : Fit.CLEAR);
  }

  private static double angle(double heading, Snapper.Piece piece) {
    return Double.isNaN(heading)
        ? 0
        : Double.isNaN(piece.bearing()) ? 90 : Earth.turn(heading, piece.bearing());
  }

  private boolean isAnotherRoad(Snapper.Piece best, Snapper.Piece other) {
    Links links = network.roads().links();
    int a = best.index();
    int b = other.index();
    Set<Integer> ends = new HashSet<>(List.of(links.from(a), links.to(a)));
    double turn = Earth.turn(best.bearing(), other.bearing());
    if (network.isDirected()) {
      return a != b
          && !((links.to(a) == links.from(b) || links.from(a) == links.to(b)) && turn < STRAIGHT);
    }
    long shared = IntStream.of(links.from(b), links.to(b)).filter(ends::contains).count();
    return shared == 0 || (shared == 1 && Math.min(turn, 180 - turn) >= STRAIGHT);
  }

  private Placer.Place place(Snapper.Piece piece, double lon, double lat) {
    if (!network.onNodes()) {
      return new Placer.Place(network.siteOf(piece.index(), true), piece.metres(), piece.metres());
    }
    double[] course = network.roads().course(piece.index());
    double toStart = Earth.length(lon, lat, course[0], course[1]);
    double toEnd = Earth.length(lon, lat, course[course.length - 2], course[course.length - 1]);
    return new Placer.Place(
        network.siteOf(piece.index(), toStart <= toEnd), piece.metres(), Math.min(toStart, toEnd));
  }

  /**
   * The link of a way that stands for it, for a row with no position: the longest that suits the
   * heading, if there is one.
   */
  private Match alongWay(List<Integer> way, double heading) {
    Graph roads = network.roads();
    List<Integer> aligned =
        way.stream()
            .filter(
                link -> {
                  double[] course = roads.course(link);
                  return course.length > 0
                      && Earth.turn(
                              heading,
                              Earth.bearing(
                                  new double[] {
                                    course[0],
                                    course[1],
                                    course[course.length - 2],
                                    course[course.length - 1]
                                  }))
                          < 90;
                })
            .toList();
    List<Integer> open = aligned.isEmpty() ? way : aligned;
    int link =
        Collections.min(
            open,
            Comparator.<Integer>comparingDouble(roads.links()::weight)
                .thenComparing(roads.links()::isImplied));
    boolean several =
        network.onNodes()
            || open.stream()
                .anyMatch(other -> network.siteOf(other, true) != network.siteOf(link, true));
    return new Match(
        new Placer.Place(network.siteOf(link, true), 0, 0),
        link,
        aligned.isEmpty() && !Double.isNaN(heading) && roads.hasPositions()
            ? Fit.CONTRARY
            : several ? Fit.AMBIGUOUS : Fit.CLEAR);
  }
}
