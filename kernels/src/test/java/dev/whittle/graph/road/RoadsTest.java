package dev.whittle.graph.road;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.graph.Attribute;
import dev.whittle.graph.Earth;
import dev.whittle.graph.EdgeDetails;
import dev.whittle.graph.GraphBuilder;
import dev.whittle.graph.Links;
import dev.whittle.graph.snap.ProbeMatcher;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoadsTest {
  /**
   * A crossroads at node 0, with arms of 111 m to the east, north, west and south. Ways 1 and 3 are
   * primary, and way 4 only leads away.
   */
  private static Network crossroads(Network.Kind kind, Links.Restriction... rules) {
    GraphBuilder builder = new GraphBuilder();
    builder.position(builder.node(0), 0, 0);
    double[][] arms = {{0.001, 0}, {0, 0.001}, {-0.001, 0}, {0, -0.001}};
    for (int arm = 1; arm <= 4; arm++) {
      builder.position(builder.node(arm), arms[arm - 1][0], arms[arm - 1][1]);
      int edge = builder.edge(builder.node(0), builder.node(arm), Double.NaN, 111);
      builder
          .details()
          .direction(edge, arm == 4 ? EdgeDetails.Direction.FORWARD : EdgeDetails.Direction.BOTH);
      builder.details().attribute(edge, "osmid", arm == 2 ? "[2, 22]" : "" + arm);
      builder
          .details()
          .attribute(
              edge, "highway", arm % 2 == 1 ? "primary" : "['residential', 'living_street']");
      builder.details().attribute(edge, "Speed limit (mph)", arm == 1 ? "50" : null);
    }
    Arrays.stream(rules).forEach(builder.details()::restrict);
    return new Network(builder.build(Progress.SILENT), kind);
  }

  private static double coupling(Network network, int from, int to) {
    return -Turns.of(network)
        .graph(0.3)
        .laplacian()
        .get(network.between(from, 0, Double.NaN), network.between(0, to, Double.NaN));
  }

  @Test
  void turnsCoupleMostStraightOnAndWithinAClassAndNotWhereTheyAreBanned() {
    Network network = crossroads(Network.Kind.LINKS);
    assertThat(
            new double[] {
              coupling(network, 1, 3),
              coupling(network, 2, 4),
              coupling(network, 1, 2),
              coupling(network, 1, 1)
            })
        .containsExactly(new double[] {1, 1, 0.2 * (0.05 + 0.95 / 4), 0.3}, within(1e-9));
    assertThat(Turns.of(network).count()).isEqualTo(9);
    assertThat(
            coupling(crossroads(Network.Kind.LINKS, new Links.Restriction(1, 0, 22, false)), 1, 2))
        .isCloseTo(0, within(0.0));
    assertThat(
            Turns.of(crossroads(Network.Kind.LINKS, new Links.Restriction(1, 0, 3, true))).count())
        .isEqualTo(7);
    assertThatThrownBy(() -> network.between(4, 0, Double.NaN)).hasMessageContaining("one-way");
  }

  @Test
  void aMissingLimitFallsBackOnItsClassAndANodeTakesItsMainRoad() {
    Network network = crossroads(Network.Kind.NODES);
    Attribute limits = network.attributes().find("maxspeed").orElseThrow();
    assertThat(IntStream.range(0, 5).mapToObj(node -> limits.text(network.leadingLink(node))))
        .containsExactly("80.47", "80.47", "30.0", "80.47", "30.0");
    assertThat(network.attributes().filled("maxspeed")).isEqualTo(5);
    assertThat(RoadClass.nearest("living_street", List.of("primary", "residential")))
        .contains("residential");
    assertThat(RoadClass.nearest("motorway", List.of("secondary", "residential"))).isEmpty();
  }

  @Test
  void limitsAreReadInAnyUnitAndList() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int a = random.nextInt(5, 140);
      int b = random.nextInt(5, 90);
      for (String text :
          List.of(
              a + ";" + b + " mph",
              "['" + a + " km/h', 'signals', '" + b + "mph']",
              "[\"DE:zone" + a + "\",\"" + b + " MPH\"]")) {
        assertThat(Tags.limit(text, 1).orElseThrow())
            .as(text)
            .isCloseTo((a + 1.609344 * b) / 2, within(1e-9));
      }
    }
    assertThat(List.of("", "0", "none", "DE:urban", "[]", "-5", "1e9"))
        .allMatch(text -> Tags.limit(text, 1).isEmpty());
  }

  @Test
  void aProbeGoesWithTheTrafficAndSaysWhenItCannotTell() {
    Network network = crossroads(Network.Kind.LINKS);
    ProbeMatcher matcher = new ProbeMatcher(network, new double[0]);
    Random random = new Random(2);
    for (int link = 0; link < network.count(); link++) {
      double[] middle = network.position(link);
      double heading = Earth.bearing(network.roads().course(link)) + random.nextDouble(-40, 40);
      ProbeMatcher.Match match =
          matcher.match(
              middle[0] + 1e-4 * random.nextGaussian(),
              middle[1] + 1e-4 * random.nextGaussian(),
              heading,
              List.of(),
              250);
      assertThat(List.of(match.link(), match.fit()))
          .isEqualTo(List.of(link, ProbeMatcher.Fit.CLEAR));
    }
    // Nearest to the one-way arm, but heading against it.
    assertThat(matcher.match(0, -0.0001, 0, List.of(), 250).link())
        .isEqualTo(network.between(0, 2, Double.NaN));
    assertThat(matcher.match(0, -0.0009, 0, List.of(), 250).fit())
        .isEqualTo(ProbeMatcher.Fit.CONTRARY);
    assertThat(matcher.match(0.0005, 0, Double.NaN, List.of(), 250).fit())
        .isEqualTo(ProbeMatcher.Fit.AMBIGUOUS);
    List<Integer> way = network.linksWith(RoadAttributes.WAY, "22.0");
    assertThat(matcher.match(0.0005, 0, 180, way, 250).link())
        .isEqualTo(network.between(2, 0, Double.NaN));
    assertThat(matcher.match(Double.NaN, Double.NaN, 170, way, 250).link())
        .isEqualTo(network.between(2, 0, Double.NaN));
  }
}
