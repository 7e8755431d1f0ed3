package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What earlier releases stored still opens, whole, and predicts as it did. */
class FrozenModelsTest {
  private static final Path FROZEN = Path.of("src/test/resources/frozen");

  /**
   * These are corrected a little. The first three were kriged target by target, and their cells are
   * now solved as one field. The last has rows and targets on land, which now keep their places and
   * look out from the nearest sea.
   */
  private static final List<String> CORRECTED =
      List.of("v1/local", "v1/local-two-fields", "v1/poisson", "v2/local-barrier");

  @TempDir Path folder;

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(FROZEN, 3)) {
      return files
          .filter(file -> file.endsWith("model.json"))
          .map(Path::getParent)
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void predictsAsItDid(Path model) {
    assertPredicts(model, Path.of(model + ".csv"), 1e-8 + correction(model));
  }

  private static double correction(Path model) {
    return CORRECTED.stream().anyMatch(model::endsWith) ? 0.06 : 0;
  }

  @ParameterizedTest
  @MethodSource("models")
  @Slow
  void itsSketchGivesTheSameModelBack(Path model) {
    // One more row changes little, and nothing if its error is enormous. But the update has to
    // solve from the stored sketch.
    boolean hasNoise = Run.ok("inspect %s", model).json().get("noise").isNumber();
    Path rows = FROZEN.resolve("rows.csv");
    Path updated = folder.resolve("updated");
    Run.ok(
        "update --model %s --input %s --where %s --output %s" + (hasNoise ? " --error vague" : ""),
        model,
        rows,
        "lon = " + Run.column(rows, "lon")[100],
        updated);
    // The frozen tiles have only six neighbours, and the update solves their cells as one.
    assertPredicts(
        updated,
        Path.of(model + ".csv"),
        model.endsWith("local-tiles") ? 0.1 : 0.02 + correction(model));
  }

  private void assertPredicts(Path model, Path expected, double tolerance) {
    Path out = folder.resolve("out.csv");
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        model, FROZEN.resolve("targets.csv"), out);
    for (String column : List.of("mean", "sd")) {
      assertThat(Run.column(out, column))
          .containsExactly(Run.column(expected, column), within(tolerance));
    }
  }

  @Test
  void aSpectrumGivesTheModelThatItsGraphGave() {
    Path model = folder.resolve("model");
    Run.ok(
        "fit --spectrum %s --input %s --value value --output %s --nu 1 --lengthscale 0.6 --variance"
            + " 4 --noise 0.1",
        FROZEN.resolve("v1/spectrum"), FROZEN.resolve("rows.csv"), model);
    assertPredicts(model, FROZEN.resolve("v1/graph.csv"), 1e-8);
  }

  @Test
  void aDirectedSpectrumKeepsItsRoadsAndTheirAttributes() {
    Path model = folder.resolve("model");
    Run.ok(
        "fit --spectrum %s --input %s --value value --source node --target next --covariates"
            + " highway,maxspeed --output %s --nu 1 --lengthscale 0.6 --variance 4 --noise 0.1",
        FROZEN.resolve("v2/spectrum-directed"), FROZEN.resolve("rows.csv"), model);
    assertPredicts(model, FROZEN.resolve("v2/graph-directed.csv"), 1e-8);
  }
}
