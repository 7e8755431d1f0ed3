package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.whittle.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelCommandTest {
  @ParameterizedTest
  @ValueSource(strings = {"sphere2"})
  void matchesTheReferenceValues(String name) throws IOException {
    Path file = Fixtures.shared("kernel-values/" + name + ".json");
    JsonNode reference = new ObjectMapper().readTree(file.toFile());
    JsonNode computed = Run.ok("kernel %s", file).json();
    assertThat(entries(computed))
        .isNotEmpty()
        .containsExactly(entries(reference), within(reference.get("tolerance").asDouble()));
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
