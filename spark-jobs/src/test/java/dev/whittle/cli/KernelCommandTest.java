package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelCommandTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "circle",
        "graph",
        "graph_edges",
        "graph_edges_hodge",
        "hamming",
        "hyperbolic2",
        "hyperbolic3",
        "hypercube40",
        "hypercube6",
        "mesh",
        "product_circle_sphere2",
        "product_kernel",
        "product_torus2",
        "so3",
        "so4",
        "so5",
        "spd2",
        "sphere2",
        "sphere3",
        "sphere5",
        "su2",
        "su3"
      })
  void matchesTheReferenceValues(String name) throws IOException {
    Path file = Fixtures.shared("kernel-values/" + name + ".json");
    JsonNode reference = new ObjectMapper().readTree(file.toFile());
    JsonNode computed = Run.ok("kernel %s", file).json();
    assertThat(entries(computed))
        .isNotEmpty()
        .containsExactly(entries(reference), within(reference.get("tolerance").asDouble()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"so3", "so4", "so5", "su2", "su3"})
  void findsTheSignaturesOfAGroupByItself(String name, @TempDir Path folder) throws IOException {
    JsonNode reference =
        new ObjectMapper().readTree(Fixtures.shared("kernel-values/" + name + ".json").toFile());
    reference.get("cases").forEach(c -> ((ObjectNode) c).remove("signatures"));
    JsonNode computed =
        Run.ok("kernel %s", Run.text(folder.resolve("cases.json"), reference.toString())).json();
    assertThat(entries(computed)).containsExactly(entries(reference), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'type': 'so', 'n': 2                               | [[0, 1], [1, 0]]  | determinant 1
          'type': 'su', 'n': 2                               | [[0, 1], [1, 0]]  | needs 8
          'type': 'spd', 'n': 2                              | [[1, 2], [2, 1]]  | positive definite
          'type': 'spd', 'n': 2                              | [[2, 1], [0, 2]]  | symmetric
          'type': 'hyperbolic', 'dim': 2                     | [-1, 0, 0]        | hyperboloid
          'type': 'hypercube', 'dim': 2                      | [0, 2]            | from 0 to 1
          'type': 'circle'                                   | 'north'           | a number belongs
          'type': 'graph', 'nodes': 2, 'edges': [[0, 1, 1]]  | 2                 | from 0 to 1
          'type': 'graph_edges', 'nodes': 2, 'edges': [[0, 1]] | 0.5             | from 0 to 0
          """)
  void refusesAPointOutsideItsSpace(
      String space, String point, String phrase, @TempDir Path folder) {
    String json =
        "{'cases': [{'space': {%s}, 'nu': 1, 'lengthscale': 1, 'levels': 1, 'points': [%s]}]}"
            .formatted(space, point)
            .replace('\'', '"');
    Run.of("kernel %s", Run.text(folder.resolve("cases.json"), json))
        .assertRefused("case 1", phrase);
  }

  private static double[] entries(JsonNode json) {
    DoubleStream.Builder entries = DoubleStream.builder();
    json.get("cases")
        .forEach(c -> c.get("K").forEach(row -> row.forEach(k -> entries.add(k.asDouble()))));
    return entries.build().toArray();
  }

  @Test
  void sumsTwoLevelsAsByHandAndRefusesAPointOffTheSphere(@TempDir Path folder) {
    String json =
        """
        {"cases": [{"space": {"type": "sphere", "dim": 2}, "nu": "inf", "lengthscale": 1,
                    "levels": 2, "points": [[0, 0, 1], [0, %s, 0]]}]}\
        """;
    Path file = folder.resolve("cases.json");
    assertThat(
            Run.ok("kernel %s", Run.text(file, json.formatted(1)))
                .json()
                .at("/cases/0/K/0/1")
                .asDouble())
        .isCloseTo(1 / (1 + 3 / Math.E), within(1e-14));
    Run.of("kernel %s", Run.text(file, json.formatted(2))).assertRefused("case 1", "unit vector");
  }
}
