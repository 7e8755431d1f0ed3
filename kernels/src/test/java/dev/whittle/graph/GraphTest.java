package dev.whittle.graph;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphTest {
  private record Row(int source, int target, double length) {}

  private static Graph build(int nodes, List<Row> rows, Progress progress) {
    GraphBuilder builder = new GraphBuilder();
    for (Row row : rows) {
      builder.edge(builder.node(row.source), builder.node(row.target), NaN, row.length);
    }
    IntStream.range(0, nodes).forEach(builder::node);
    return builder.build(progress);
  }

  private static List<Row> randomRows(int nodes, Random random) {
    List<Row> rows = new ArrayList<>();
    for (int i = random.nextInt(3 * nodes); i >= 0; i--) {
      rows.add(new Row(random.nextInt(nodes), random.nextInt(nodes), random.nextDouble(1, 9)));
    }
    return rows;
  }

  private static double[][] dense(SparseMatrix matrix) {
    double[][] dense = new double[matrix.size()][matrix.size()];
    for (int row = 0; row < dense.length; row++) {
      int[] columns = matrix.columnsOf(row).toArray();
      assertThat(columns).isSorted().doesNotHaveDuplicates().contains(row);
      for (int column : columns) {
        dense[row][column] = matrix.get(row, column);
      }
    }
    return dense;
  }

  @Property(seed = "1", tries = 100)
  void laplaciansFollowTheRulesOnAMultigraph(@ForAll long seed) {
    Random random = new Random(seed);
    int n = random.nextInt(1, 9);
    List<Row> rows = randomRows(n, random);
    List<Row> proper = rows.stream().filter(row -> row.source != row.target).toList();
    double mean = proper.stream().mapToDouble(Row::length).average().orElse(1);
    double[][] directed = new double[n][n];
    proper.forEach(row -> directed[row.source][row.target] += mean / row.length);
    double[][] expected = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        expected[i][j] -= Math.max(directed[i][j], directed[j][i]);
        expected[i][i] += Math.max(directed[i][j], directed[j][i]);
      }
    }
    Graph graph = build(n, rows, Progress.SILENT);
    double[][] plain = dense(graph.laplacian());
    double[][] normalized = dense(graph.normalizedLaplacian());
    for (int i = 0; i < n; i++) {
      assertThat(plain[i]).containsExactly(expected[i], within(1e-12));
      for (int j = 0; j < n; j++) {
        double scale = Math.sqrt(expected[i][i] * expected[j][j]);
        assertThat(normalized[i][j])
            .isCloseTo(scale > 0 ? expected[i][j] / scale : 0, within(1e-12));
      }
    }
  }

  @Property(seed = "2", tries = 100)
  void rowOrderChangesNothingButAWeightDoes(@ForAll long seed) {
    Random random = new Random(seed);
    List<Row> rows = randomRows(6, random);
    Graph graph = build(6, rows, Progress.SILENT);
    Collections.shuffle(rows, random);
    Graph shuffled = Graph.from(build(6, rows, Progress.SILENT).toArrays());
    assertThat(shuffled.toArrays()).usingRecursiveComparison().isEqualTo(graph.toArrays());
    assertThat(shuffled.fingerprint()).isEqualTo(graph.fingerprint());
    rows.add(new Row(0, 1, 0.01));
    assertThat(build(6, rows, Progress.SILENT).fingerprint()).isNotEqualTo(graph.fingerprint());
  }

  @Property(seed = "3", tries = 50)
  void lineGraphJoinsTheSegmentsThatMeet(@ForAll long seed) {
    Graph roads = build(7, randomRows(7, new Random(seed)), Progress.SILENT);
    Graph line = roads.lineGraph();
    for (int a = 0; a < roads.segmentCount(); a++) {
      assertThat(roads.segment(roads.target(a), roads.source(a))).isEqualTo(a);
      for (int b = 0; b < a; b++) {
        boolean meet =
            !Collections.disjoint(
                List.of(roads.source(a), roads.target(a)),
                List.of(roads.source(b), roads.target(b)));
        assertThat(line.segment(a, b) >= 0).isEqualTo(meet);
        if (meet) {
          double wa = roads.weight(a);
          double wb = roads.weight(b);
          assertThat(line.weight(line.segment(a, b)))
              .isCloseTo(2 * wa * wb / (wa + wb), within(1e-12));
        }
      }
    }
  }

  @Test
  void reportsWhatIsUntidy() {
    List<String> messages = new ArrayList<>();
    List<Row> rows =
        List.of(new Row(4, 0, 5), new Row(0, 4, 5), new Row(1, 3, 0), new Row(2, 2, 9));
    Graph graph = build(6, rows, (level, text) -> messages.add(text));
    assertThat(GraphOperators.components(graph)).containsExactly(0, 1, 2, 1, 0, 3);
    assertThat(GraphOperators.degrees(graph)).containsExactly(1, 1000, 0, 1000, 1, 0);
    assertThat(String.join(" ", messages))
        .contains(
            "1 edge(s) have zero length",
            "1 node(s) have a self-loop",
            "4 parts",
            "2 are isolated");
  }

  @Test
  void findsNodesAndEdgesByAnyId() {
    GraphBuilder builder = new GraphBuilder();
    int low = builder.node(Long.MIN_VALUE);
    int high = builder.node("9223372036854775807");
    builder.label(builder.edge(low, high, 1, NaN), "a");
    builder.label(builder.edge(high, builder.node("1e+05"), 1, NaN), "b");
    builder.label(builder.edge(low, low, 1, NaN), "b");
    Graph numbers = builder.build(Progress.SILENT);
    assertThat(List.of("100000.0", "9223372036854775807", "9223372036854775808", "5", "x", ""))
        .map(id -> numbers.nodes().indexOf(id))
        .containsExactly(1, 2, -1, -1, -1, -1);
    assertThat(numbers.segmentOfEdge("a")).isEqualTo(numbers.segment(0, 2));
    assertThatThrownBy(() -> numbers.segmentOfEdge("b")).hasMessageContaining("several");

    builder.node("007");
    builder.node("Café");
    Ids names = builder.build(Progress.SILENT).nodes();
    assertThat(names.name(names.indexOf(100000))).isEqualTo("100000");
    assertThat(names.name(names.indexOf("Cafe\u0301"))).isEqualTo("Café");
    assertThat(names.indexOf(7)).isEqualTo(-1);
  }

  @Test
  void refusesCorruptArrays() {
    GraphArrays arrays = build(2, List.of(new Row(0, 1, 1)), Progress.SILENT).toArrays();
    arrays.ends()[1] = 2;
    assertThatThrownBy(() -> Graph.from(arrays)).hasMessageContaining("corrupt");
  }

  @Test
  void syntheticCitiesAreConnectedAndRepeatable() {
    for (long seed = 0; seed < 5; seed++) {
      SyntheticCity city = SyntheticCity.generate(seed);
      Graph graph = city.graph();
      assertThat(graph.nodeCount()).isBetween(2000, 4000);
      assertThat(GraphOperators.components(graph)).containsOnly(0);
      assertThat(IntStream.range(0, graph.segmentCount()).filter(city::isArterial).count())
          .isBetween(400L, 1200L);
      assertThat(graph.fingerprint())
          .isEqualTo(SyntheticCity.generate(seed).graph().fingerprint())
          .isNotEqualTo(SyntheticCity.generate(seed + 1).graph().fingerprint());
    }
  }

  private static Ids ids(List<String> warnings, String... names) {
    GraphBuilder builder = new GraphBuilder();
    Arrays.stream(names).forEach(builder::node);
    return builder.build((level, text) -> warnings.add(text)).nodes();
  }

  @ParameterizedTest
  @CsvSource({"Depot, dePOT", "a, ' a'", "a, 'A\t'", "a, a\u00a0", "7, ' 7.0'", "straße, STRASSE"})
  void idsThatDifferInCaseOrSpaceAreReportedAndSuggested(String id, String lookalike) {
    List<String> messages = new ArrayList<>();
    Ids alone = ids(messages, id, "8");
    assertThat(messages).noneMatch(text -> text.contains("letter case"));
    assertThat(alone.indexOf(lookalike)).isEqualTo(-1);
    assertThat(alone.nearMatch(lookalike)).hasValue(id);
    assertThat(alone.nearMatch(id + " 1")).isEmpty();

    assertThat(ids(messages, id, "8", lookalike).size()).isEqualTo(3);
    assertThat(messages)
        .filteredOn(text -> text.contains("letter case"))
        .singleElement()
        .asString()
        .contains("1 node id(s)", "'" + id + "'", "'" + lookalike + "'");
  }
}
