package dev.whittle.graph.road;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import dev.whittle.graph.Ids;
import dev.whittle.graph.Links;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows lists of nodes or of edges along a network's roads. Not thread-safe. */
public final class Routes {
  /**
   * A file's lengths are taken for metres if they are typically within these multiples of the
   * distances along their courses.
   */
  private static final double SHORTEST = 0.8;

  private static final double LONGEST = 2;

  /** So many metres that are driven at the speed of one site. */
  public record Stretch(int site, double metres) {}

  /**
   * The step of a link from one of its nodes to the next, where those between its ends count too.
   */
  private record Step(int link, int index) {}

  private final Network network;
  private final Graph roads;
  private final Links links;
  private final boolean measuresCourses;
  private @Nullable Map<Long, List<Step>> stepsFrom;

  /** Decides where the lengths come from, and says so if that is in doubt. */
  public Routes(Network network, Progress progress) {
    this.network = network;
    roads = network.roads();
    links = roads.links();
    double[] ratios =
        IntStream.iterate(
                0, link -> link < links.count(), link -> link + 1 + links.count() / 10_000)
            .mapToDouble(link -> links.metres(link) / Earth.length(roads.course(link)))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double typical = ratios.length == 0 ? 1 : ratios[ratios.length / 2];
    measuresCourses = typical < SHORTEST || typical > LONGEST;
    if (measuresCourses) {
      progress.warn(
          "The graph's lengths are typically %.3g times the metres between its positions, so the"
              + " roads are measured by those instead.",
          typical);
    } else if (!roads.hasPositions()) {
      progress.info("The graph's lengths are taken as metres.");
    }
  }

  private double metres(int link) {
    if (!measuresCourses && !Double.isNaN(links.metres(link))) {
      return links.metres(link);
    }
    double[] course = roads.course(link);
    if (course.length == 0) {
      throw new BadInputException(
          "The road from '%s' to '%s' has no length and no position. Fit on a graph that has one or"
              + " the other.",
          roads.nodes().name(links.from(link)), roads.nodes().name(links.to(link)));
    }
    return Earth.length(course);
  }

  /** A whole link. */
  public List<Stretch> along(int link) {
    return along(link, 0, 1);
  }

  /** A link between two shares of its length. On nodes, each half has the speed of its own end. */
  private List<Stretch> along(int link, double from, double to) {
    double first = network.onNodes() ? Math.max(0, Math.min(to, 0.5) - from) : 0;
    return Stream.of(
            new Stretch(network.siteOf(link, true), first * metres(link)),
            new Stretch(network.siteOf(link, false), (to - from - first) * metres(link)))
        .filter(stretch -> stretch.metres > 0)
        .toList();
  }

  /**
   * The road from one node to the next. Either may be an OpenStreetMap node within a link. Of
   * parallel roads it is the shortest.
   *
   * @throws BadInputException if there is none
   */
  public List<Stretch> between(String from, String to) {
    int a = roads.nodes().indexOf(from);
    int b = roads.nodes().indexOf(to);
    Optional<Integer> link = a < 0 || b < 0 ? Optional.empty() : shortest(a, b);
    if (link.isPresent()) {
      return along(link.get());
    }
    Optional<List<Stretch>> within =
        step(from, to).or(() -> network.isDirected() ? Optional.empty() : step(to, from));
    if (within.isPresent()) {
      return within.get();
    }
    if (step(to, from).isPresent() || (a >= 0 && b >= 0 && links.between(b, a).length > 0)) {
      throw new BadInputException(
          "The road from '%s' to '%s' is one-way in the other direction.", from, to);
    }
    throw new BadInputException(
        "No road of the graph leads from the node '%s' straight to '%s'. List every junction on the"
            + " way.",
        from, to);
  }

  private Optional<Integer> shortest(int from, int to) {
    return IntStream.concat(
            Arrays.stream(links.between(from, to)),
            network.isDirected() ? IntStream.empty() : Arrays.stream(links.between(to, from)))
        .boxed()
        .min(Comparator.comparingDouble(this::metres));
  }

  private Optional<List<Stretch>> step(String from, String to) {
    if (!roads.nodes().areIntegers() || !Ids.plain(from).matches("-?\\d{1,18}")) {
      return Optional.empty();
    }
    if (stepsFrom == null) {
      stepsFrom = new HashMap<>();
      for (int link = 0; link < links.count(); link++) {
        long[] ids = nodesOf(roads, link);
        for (int k = 0; ids.length > 2 && k + 1 < ids.length; k++) {
          stepsFrom.computeIfAbsent(ids[k], unused -> new ArrayList<>(2)).add(new Step(link, k));
        }
      }
    }
    return stepsFrom.getOrDefault(Long.parseLong(Ids.plain(from)), List.of()).stream()
        .filter(
            step -> Long.toString(nodesOf(roads, step.link)[step.index + 1]).equals(Ids.plain(to)))
        .findFirst()
        .map(
            step -> {
              double[] shares = shares(roads.course(step.link));
              return along(step.link, shares[step.index], shares[step.index + 1]);
            });
  }

  /**
   * The ids of all a link's nodes, from its first to its last, in a graph whose ids are integers.
   */
  public static long[] nodesOf(Graph roads, int link) {
    Links links = roads.links();
    return Stream.of(
            LongStream.of(roads.nodes().number(links.from(link))),
            Arrays.stream(links.innerNodes(link)),
            LongStream.of(roads.nodes().number(links.to(link))))
        .flatMapToLong(ids -> ids)
        .toArray();
  }

  /** How far along a course each of its points lies, from 0 to 1. */
  public static double[] shares(double[] course) {
    double[] shares = new double[course.length / 2];
    for (int k = 1; k < shares.length; k++) {
      shares[k] = shares[k - 1] + Earth.length(Arrays.copyOfRange(course, 2 * k - 2, 2 * k + 2));
    }
    double length = Math.max(Double.MIN_NORMAL, shares[shares.length - 1]);
    return Arrays.stream(shares).map(metres -> metres / length).toArray();
  }
}
