package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import dev.whittle.distributed.tiled.TileGrid;
import dev.whittle.solver.SolverPlacement;
import dev.whittle.space.Observations;
import dev.whittle.space.sphere.SphereData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The distributed solver, with small tiles, against the driver's. */
class DistributedSolverTest {
  private static final String KERNEL = " --nu 1.5 --lengthscale 3000km --variance 4 --noise 0.1";

  @TempDir Path folder;
  private Path rows;

  @BeforeEach
  void writeRows() {
    Fixtures.spark().conf().set(TileGrid.SIDE, 27);
    SplittableRandom random = new SplittableRandom(3);
    Observations data = SphereData.temperatures(400, random);
    double[][] columns = new double[2][];
    Arrays.setAll(
        columns, c -> IntStream.range(0, 400).mapToDouble(i -> data.points().get(i, c)).toArray());
    rows =
        Run.csv(
            folder.resolve("rows.csv"),
            "lon,lat,value,error,day",
            columns[0],
            columns[1],
            data.values(),
            data.weights(),
            random.doubles(400, 0, 10).toArray());
  }

  @AfterEach
  void forgetSettings() {
    Fixtures.spark().conf().unset(TileGrid.SIDE);
    Fixtures.spark().conf().unset(SolverPlacement.SETTING);
  }

  private JsonNode fit(String solver, String options) {
    Run run =
        Run.ok(
            "fit --input %s --output %s --solver " + solver + " " + options,
            rows,
            folder.resolve(solver));
    assertThat(run.err())
        .contains(solver.equals("driver") ? "Solving on the driver" : "the distributed solver");
    return run.json();
  }

  private Path apply(String command, String model, String solver) {
    Fixtures.spark().conf().set(SolverPlacement.SETTING, solver);
    Path out = Path.of(folder.resolve(command + model + solver) + ".csv");
    Run.ok(command + " --model %s --input %s --output %s", folder.resolve(model), rows, out);
    return out;
  }

  private static void assertSame(Path actual, Path expected, String... columns) {
    for (String column : columns) {
      assertThat(Run.column(actual, column))
          .containsExactly(Run.column(expected, column), within(1e-8));
    }
  }

  private void assertSolversAgree(String options) {
    assertThat(fit("distributed", options).get("logMarginalLikelihood").asDouble())
        .isCloseTo(fit("driver", options).get("logMarginalLikelihood").asDouble(), within(1e-7));
    assertSame(
        apply("predict", "distributed", "auto"), apply("predict", "driver", "auto"), "mean", "sd");
    assertSame(
        apply("sample", "distributed", "driver"),
        apply("sample", "driver", "distributed"),
        "sample_1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--degree 7 --error error --covariates day",
        "--features random --degree 5 --rank 60 --error error",
        "--degree 3 --time day --time-rank 4 --timescale 3"
      })
  void eachSketchGivesTheSameModel(String options) {
    assertSolversAgree(options + KERNEL);
    Path tiles = folder.resolve("distributed/sketch.tiles");
    assertThat(Files.exists(tiles)).isEqualTo(options.contains("random"));
    if (Files.exists(tiles)) {
      assertSame(
          apply("sample", "distributed", "distributed"),
          apply("sample", "driver", "driver"),
          "sample_1");
      Run.text(tiles.resolve("0-1.parquet"), "cut short");
      Run.of(
              "sample --model %s --input %s --output %s",
              tiles.getParent(), rows, folder.resolve("x.csv"))
          .assertRefused("0-1.parquet", "damaged");
    }
  }

  @Test
  void tilesTakeAnUpdate() {
    String options = "--features random --degree 5 --rank 60" + KERNEL;
    fit("driver", options);
    fit("distributed", options + " --where day<5");
    Fixtures.spark().conf().set(SolverPlacement.SETTING, "distributed");
    Run.ok(
        "update --model %s --input %s --where day>=5 --output %s",
        folder.resolve("distributed"), rows, folder.resolve("updated"));
    assertThat(folder.resolve("updated/sketch.tiles")).isDirectory();
    assertSame(
        apply("predict", "updated", "auto"), apply("predict", "driver", "auto"), "mean", "sd");
  }

  @Test
  void graphsGiveTheSameModel() {
    Path graph =
        Run.text(
            folder.resolve("path.csv"),
            IntStream.range(0, 99)
                .mapToObj(i -> i + "," + (i + 1))
                .collect(Collectors.joining("\n", "source,target\n", "\n")));
    Run.text(
        rows,
        IntStream.range(0, 50)
            .mapToObj(i -> 2 * i + "," + Math.sin(i))
            .collect(Collectors.joining("\n", "node,value\n", "\n")));
    assertSolversAgree(
        "--graph " + graph + " --rank 60 --nu 2 --lengthscale 4 --variance 1 --noise 0.1");
  }

  /** Rows lie on faces, and the rank is over the functions that a mesh evaluates at once. */
  @Test
  void meshesGiveTheSameModel() {
    Fixtures.spark().conf().set(TileGrid.SIDE, 135);
    StringBuilder sheet = new StringBuilder();
    for (int v = 0; v < 17 * 13; v++) {
      sheet.append("v %d %s 0\n".formatted(v % 17, Math.pow(v / 17, 1.1)));
    }
    IntStream.rangeClosed(1, 17 * 12)
        .filter(v -> v % 17 > 0)
        .forEach(v -> sheet.append("f %d %d %d %d\n".formatted(v, v + 1, v + 18, v + 17)));
    SplittableRandom random = new SplittableRandom(4);
    double[] x = random.doubles(80, 0, 10).toArray();
    double[] y = random.doubles(80, 0, 12).toArray();
    Run.csv(rows, "x,y,z,value", x, y, new double[80], Arrays.stream(x).map(Math::sin).toArray());
    assertSolversAgree(
        "--mesh "
            + Run.text(folder.resolve("sheet.obj"), sheet.toString())
            + " --rank 160 --nu 2 --lengthscale 4 --variance 1 --noise 0.1");
  }

  @Test
  void learningFindsTheSameOptimum() {
    Fixtures.spark().conf().set(TileGrid.SIDE, 16);
    String options = "--degree 4 --nu 1.5 --lengthscale 3000km";
    JsonNode expected = fit("driver", options);
    JsonNode actual = fit("distributed", options);
    for (String name : List.of("noise", "variance", "logMarginalLikelihood")) {
      assertThat(actual.findValue(name).asDouble())
          .isCloseTo(expected.findValue(name).asDouble(), withinPercentage(1e-5));
    }
  }

  @Test
  void whatNoSolverCanHoldIsRefusedBeforeThePass() {
    String fit = "fit --input %s --output %s --degree 400";
    Run.of(fit + " --solver driver", rows, folder.resolve("x"))
        .assertRefused("--driver-memory", "--solver distributed");
    Run.of(fit, rows, folder.resolve("x")).assertRefused("--driver-memory", "on a cluster");
  }
}
