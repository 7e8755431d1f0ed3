package dev.whittle.graph.road;

import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.Links;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How the links of a network are coupled: along each turn that traffic can take, and each to its
 * opposite. A turn from a to b has the weight
 *
 * <pre>2 / (1/w_a + 1/w_b) · (0.05 + 0.95 cos⁴(θ/2)) · c</pre>
 *
 * <p>for the links' weights w and the angle θ of the turn, which is 0 if unknown. c is 1 within a
 * class of road, and 0.2 between two. Stored models depend on this formula. Immutable.
 */
public final class Turns {
  private static final double SHARPEST = 0.05;
  private static final double BETWEEN_CLASSES = 0.2;

  private final int links;

  /** The two links of each turn, and then those of each two-way road. */
  private final int[] pairs;

  /** One for each turn. */
  private final double[] weights;

  private Turns(int links, int[] pairs, double[] weights) {
    this.links = links;
    this.pairs = pairs;
    this.weights = weights;
  }

  /**
   * The turns of a network. Turning round is not among them, and nor is what a restriction forbids.
   */
  public static Turns of(Network network) {
    Graph roads = network.roads();
    Links links = roads.links();
    GraphBuilder.requireRoom(
        "The graph of turns",
        links.count(),
        IntStream.range(0, links.count())
            .mapToLong(link -> links.leaving(links.to(link)).count())
            .sum());
    double[] setsOut =
        IntStream.range(0, links.count())
            .mapToDouble(link -> Earth.bearing(roads.course(link)))
            .toArray();
    Map<Integer, List<Links.Restriction>> rules =
        links.restrictions().stream()
            .collect(
                Collectors.groupingBy(rule -> roads.nodes().indexOf(Long.toString(rule.node()))));
    IntStream.Builder pairs = IntStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int a = 0; a < links.count(); a++) {
      double arrives = Earth.bearing(Earth.reversed(roads.course(a))) + 180;
      for (int b : allowed(network, a, rules.getOrDefault(links.to(a), List.of()))) {
        double turn = Double.isNaN(arrives + setsOut[b]) ? 0 : Earth.turn(arrives, setsOut[b]);
        double straight = (1 + StrictMath.cos(Math.toRadians(turn))) / 2;
        boolean alike = network.attributes().highway(a).equals(network.attributes().highway(b));
        pairs.add(a).add(b);
        weights.add(
            2
                / (1 / links.weight(a) + 1 / links.weight(b))
                * (SHARPEST + (1 - SHARPEST) * straight * straight)
                * (alike ? 1 : BETWEEN_CLASSES));
      }
    }
    IntStream.range(0, links.count())
        .filter(link -> links.opposite(link) > link)
        .forEach(link -> pairs.add(link).add(links.opposite(link)));
    return new Turns(links.count(), pairs.build().toArray(), weights.build().toArray());
  }

  private static int[] allowed(Network network, int link, List<Links.Restriction> rules) {
    Links links = network.roads().links();
    int[] onward =
        links
            .leaving(links.to(link))
            .filter(next -> next != link && next != links.opposite(link))
            .toArray();
    for (Links.Restriction rule : rules) {
      List<Integer> named = network.linksWith(RoadAttributes.WAY, Long.toString(rule.toWay()));
      if (!named.isEmpty()
          && network.linksWith(RoadAttributes.WAY, Long.toString(rule.fromWay())).contains(link)) {
        onward =
            Arrays.stream(onward).filter(next -> named.contains(next) == rule.only()).toArray();
      }
    }
    return onward;
  }

  public int count() {
    return weights.length;
  }

  public int twoWayRoads() {
    return pairs.length / 2 - weights.length;
  }

  /**
   * The graph whose nodes are the links, with some weight between the two directions of each road.
   */
  public Graph graph(double opposite) {
    double[] all = Arrays.copyOf(weights, pairs.length / 2);
    Arrays.fill(all, weights.length, all.length, opposite);
    return Graph.coupling(links, pairs, all);
  }

  /** The turns among some of the links, which are numbered anew in this order. */
  public Turns among(int[] chosen) {
    int[] renumbered = new int[links];
    Arrays.fill(renumbered, Links.NONE);
    for (int k = 0; k < chosen.length; k++) {
      renumbered[chosen[k]] = k;
    }
    int[] kept =
        IntStream.range(0, pairs.length / 2)
            .filter(
                k ->
                    renumbered[pairs[2 * k]] != Links.NONE
                        && renumbered[pairs[2 * k + 1]] != Links.NONE)
            .toArray();
    return new Turns(
        chosen.length,
        Arrays.stream(kept)
            .flatMap(k -> IntStream.of(renumbered[pairs[2 * k]], renumbered[pairs[2 * k + 1]]))
            .toArray(),
        Arrays.stream(kept).filter(k -> k < weights.length).mapToDouble(k -> weights[k]).toArray());
  }
}
