package dev.whittle.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.space.NamedArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LinksTest {
  private record Road(
      int source, int target, double length, EdgeDetails.Direction direction, double bend) {}

  private static final int NODES = 12;

  private static List<Road> roads(Random random) {
    return IntStream.range(0, 30)
        .mapToObj(
            k ->
                new Road(
                    random.nextInt(NODES),
                    random.nextInt(NODES),
                    1 + k,
                    EdgeDetails.Direction.values()[1 + random.nextInt(3)],
                    random.nextDouble()))
        .toList();
  }

  /** Each shape comes from either end, and no node has a position of its own. */
  private static Graph build(List<Road> roads, Random random) {
    GraphBuilder builder = new GraphBuilder();
    IntStream.range(0, NODES)
        .forEach(node -> builder.position(builder.node(node), node, node * node % 7));
    for (Road road : roads) {
      int edge =
          builder.edge(
              builder.node(road.source), builder.node(road.target), Double.NaN, road.length);
      double[] points = {
        road.source,
        road.source * road.source % 7,
        road.bend,
        20,
        3,
        21,
        road.target,
        road.target * road.target % 7
      };
      builder.shape(
          edge,
          road.source != road.target && random.nextBoolean() ? Earth.reversed(points) : points);
      builder.details().direction(edge, road.direction);
      builder.details().innerNodes(edge, new long[] {(long) road.length, -1L << 40});
      builder
          .details()
          .attribute(edge, "name", road.length % 3 == 0 ? null : "road " + road.length);
    }
    return builder.build(Progress.SILENT);
  }

  private static List<String> describe(Graph graph) {
    Links links = graph.links();
    return IntStream.range(0, links.count())
        .mapToObj(
            link ->
                List.of(
                        links.from(link),
                        links.to(link),
                        links.key(link),
                        links.opposite(link),
                        links.metres(link),
                        Arrays.toString(graph.course(link)),
                        Arrays.toString(links.innerNodes(link)),
                        String.valueOf(links.attributes().get("name").text(link)))
                    .toString())
        .toList();
  }

  @Test
  void everyDirectionOfEveryRoadIsOneLinkInAnyOrderOfTheRows() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      List<Road> roads = new ArrayList<>(roads(random));
      Graph graph = build(roads, random);
      Links links = graph.links();
      assertThat(links.count())
          .isEqualTo(
              roads.stream()
                  .mapToInt(road -> road.direction == EdgeDetails.Direction.BOTH ? 2 : 1)
                  .sum());
      for (int link = 0; link < links.count(); link++) {
        Road road = roads.get((int) links.metres(link) - 1);
        boolean forward = links.innerNodes(link)[0] > 0;
        assertThat(forward)
            .isEqualTo(road.direction != EdgeDetails.Direction.BACKWARD && !links.isImplied(link));
        assertThat(links.from(link)).isEqualTo(forward ? road.source : road.target);
        assertThat(graph.course(link)[0]).isEqualTo(links.from(link));
        assertThat(graph.course(link)[2]).isEqualTo(forward ? road.bend : 3);
        assertThat(links.opposite(link) != Links.NONE)
            .isEqualTo(road.direction == EdgeDetails.Direction.BOTH);
        assertThat(
                Arrays.stream(links.between(links.from(link), links.to(link)))
                    .map(links::key)
                    .boxed())
            .doesNotHaveDuplicates()
            .contains(links.key(link));
      }
      Collections.shuffle(roads, random);
      assertThat(describe(build(roads, random))).isEqualTo(describe(graph));
      NamedArrays stored = new NamedArrays();
      graph.storeLinks(stored);
      assertThat(describe(Graph.from(graph.toArrays(), stored))).isEqualTo(describe(graph));
      stored.get("table")[Links.OPPOSITE] = links.count();
      assertThatThrownBy(() -> Graph.from(graph.toArrays(), stored))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("links");
    }
  }

  private static Links listed(int... ends) {
    GraphBuilder builder = new GraphBuilder();
    for (int at = 0; at < ends.length; at += 2) {
      builder.edge(builder.node(ends[at]), builder.node(ends[at + 1]), Double.NaN, Double.NaN);
    }
    return builder.build(Progress.SILENT).links();
  }

  @Test
  void aListIsOfTwoWayRoadsOnlyIfNoRowHasItsReverse() {
    assertThat(listed(0, 1, 1, 2).between(2, 1)).hasSize(1);
    assertThat(listed(0, 1, 1, 0, 1, 2).between(2, 1)).isEmpty();
    assertThat(listed(0, 1, 1, 0, 1, 2).opposite(0)).isEqualTo(1);
  }

  @Test
  void shapesPlaceTheirNodesFromWhicheverEndTheyCome() {
    GraphBuilder builder = new GraphBuilder();
    builder.shape(
        builder.edge(builder.node(0), builder.node(1), 1, Double.NaN), new double[] {1, 0, 0, 0});
    builder.shape(
        builder.edge(builder.node(1), builder.node(2), 1, Double.NaN), new double[] {1, 0, 2, 0});
    assertThat(builder.build(Progress.SILENT).toArrays().positions())
        .containsExactly(0, 0, 1, 0, 2, 0);
  }
}
