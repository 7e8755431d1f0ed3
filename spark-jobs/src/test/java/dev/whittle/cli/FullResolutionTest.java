package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import dev.whittle.Slow;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Prediction;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Levels;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Full resolution, time and cross-validation through the commands. */
class FullResolutionTest {
  private static final String FIXED = " --nu 2.5 --lengthscale 0.7 --variance 4 --noise 0.1";

  @TempDir Path folder;

  @Test
  void aStoredModelPredictsAndSamplesAsADenseGp() {
    Observations weighted = SphereData.temperatures(36, new Random(1));
    Observations data = Observations.of(weighted.points(), weighted.values());
    double[][] columns = new double[2][];
    Arrays.setAll(
        columns, k -> IntStream.range(0, 36).mapToDouble(i -> data.points().get(i, k)).toArray());
    Path train =
        Run.csv(
            folder.resolve("train.csv"), "lon,lat,value", columns[0], columns[1], data.values());
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    Run.ok(
        "fit --resolution full --stationary --input %s --value value --output %s" + FIXED,
        train,
        model);
    Run.ok("predict --model %s --grid 90 --output %s", model, out);

    Levels levels = Sphere.earth().levels(800);
    DenseGp dense =
        new DenseGp(
            (x, y) -> new Matern(2.5, 0.7, 4).matrix(levels, x, y), 0.1, Mean.CONSTANT, data);
    Points grid =
        Points.of(2, -135, -45, -45, -45, 45, -45, 135, -45, -135, 45, -45, 45, 45, 45, 135, 45);
    dense.assertMatches(
        new Prediction(
            Run.column(out, "mean"),
            Arrays.stream(Run.column(out, "sd")).map(sd -> sd * sd).toArray()),
        1e-5,
        grid);
    Run.ok("sample --model %s --grid 90 --count 100 --overwrite --output %s", model, out);
    dense.assertDraws(
        Matrix.of(
            8,
            100,
            IntStream.rangeClosed(1, 100)
                .mapToObj(k -> Run.column(out, "sample_" + k))
                .flatMapToDouble(Arrays::stream)
                .toArray()),
        grid);
  }

  /** A wave that travels east, seen at random places over ten days. */
  private Path travellingWave() {
    Path rows = folder.resolve("wave.parquet");
    Fixtures.spark()
        .range(0, 1200, 1, 3)
        .selectExpr(
            "rand(1) * 360 AS lon",
            "degrees(asin(2 * rand(11) - 1)) AS lat",
            "rand(21) * 10 AS day")
        .selectExpr(
            "lon",
            "lat",
            "timestamp_seconds(1704067200 + day * 86400) AS seen",
            "cos(radians(lat)) * sin(radians(lon - 20 * day)) + 0.05 * randn(31) AS value")
        .write()
        .parquet(rows.toString());
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"--resolution full", "--degree 2 --time-rank 8"})
  @Slow
  void followsAFieldThroughTime(String options) {
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    JsonNode json =
        Run.ok(
                "fit --input %s --value value --time seen --output %s " + options,
                travellingWave(),
                model)
            .json();
    assertThat(json.has("timescale")).isTrue();

    Path targets =
        Run.text(
            folder.resolve("when.csv"),
            "lon,lat,seen\n90,0,2024-01-02\n90,0,2024-01-05T12:00:00Z\n");
    Run.ok("predict --model %s --input %s --output %s", model, targets, out);
    assertThat(Run.column(out, "mean"))
        .containsExactly(new double[] {Math.sin(Math.toRadians(70)), 0}, within(0.08));
    Run.ok(
        "predict --model %s --grid 180 --times 2024-01-02/2024-01-04/1d --overwrite --output %s",
        model, out);
    assertThat(Run.column(out, "mean")[5]).isCloseTo(Math.sin(Math.toRadians(30)), within(0.08));

    Run.of("predict --model %s --grid 180 --overwrite --output %s", model, out)
        .assertRefused("--times");
    Run.of(
            "predict --model %s --input %s --overwrite --output %s",
            model, Run.text(targets, "lon,lat,seen\n0,0,5\n"), out)
        .assertRefused("not a date");
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        model, Run.text(targets, "lon,lat,seen\n0,0,2030-01-01\n"), out);
    assertThat(Run.column(out, "sd")[0]).isGreaterThan(0.3);
  }

  /** A path of five nodes at five hours, with one more step at each end: 35 nodes in all. */
  @Test
  void aGraphThroughTimeEqualsADenseGpOnTheProductGraph() {
    Random random = new Random(1);
    double[] nodes = IntStream.range(0, 17).mapToDouble(i -> random.nextInt(5)).toArray();
    double[] hours = IntStream.range(0, 17).mapToDouble(i -> 8 + i % 5).toArray();
    double[] values = random.doubles(17, 40, 50).toArray();
    Path rows = Run.csv(folder.resolve("rows.csv"), "node,hour,value", nodes, hours, values);
    Path edges = Run.text(folder.resolve("edges.csv"), "source,target\n0,1\n1,2\n2,3\n3,4\n");
    Path model = folder.resolve("model");
    Path out = folder.resolve("out.csv");
    String fit =
        "fit --graph %s --resolution full --input %s --value value --time hour --overwrite --output"
            + " %s --nu 2";
    Run.ok(fit + " --lengthscale 3 --timescale 1.5 --variance 4 --noise 0.1", edges, rows, model);
    Run.ok("predict --model %s --input %s --output %s", model, rows, out);

    // The eigenvectors of a path are cosines.
    BiFunction<Points, Points, Matrix> kernel =
        (x, y) ->
            Matrix.tabulate(
                x.count(),
                y.count(),
                (i, j) -> {
                  double sum = 0;
                  double total = 0;
                  for (int k = 0; k < 35; k++) {
                    double a = Math.PI * (k % 5) / 5;
                    double b = Math.PI * (k / 5) / 7;
                    double weight =
                        Math.pow(4 + 9 * (2 - 2 * Math.cos(a)) + 2.25 * (2 - 2 * Math.cos(b)), -2);
                    double inSpace =
                        (a == 0 ? 1 : 2)
                            * Math.cos(a * (x.get(i, 0) + 0.5))
                            * Math.cos(a * (y.get(j, 0) + 0.5));
                    sum +=
                        weight
                            * inSpace
                            * (b == 0 ? 1 : 2)
                            * Math.cos(b * (x.get(i, 1) - 6.5))
                            * Math.cos(b * (y.get(j, 1) - 6.5));
                    total += weight;
                  }
                  return 4 * sum / total;
                });
    Points points =
        Points.of(
            2,
            IntStream.range(0, 34)
                .mapToDouble(k -> k % 2 == 0 ? nodes[k / 2] : hours[k / 2])
                .toArray());
    DenseGp dense = new DenseGp(kernel, 0.1, Mean.CONSTANT, Observations.of(points, values));
    dense.assertMatches(
        new Prediction(
            Run.column(out, "mean"),
            Arrays.stream(Run.column(out, "sd")).map(sd -> sd * sd).toArray()),
        1e-6,
        points);
    assertThat(Run.ok(fit, edges, rows, model).json().get("logMarginalLikelihood").asDouble())
        .isGreaterThan(dense.logMarginalLikelihood());
  }

  @Test
  void blocksOnAGraphFollowItsNodesPositions() {
    double[] ids = IntStream.range(0, 30).asDoubleStream().toArray();
    Path nodes =
        Run.text(
            folder.resolve("nodes.csv"),
            IntStream.range(0, 30)
                .mapToObj(i -> i + "," + i + ".5,0.5")
                .collect(Collectors.joining("\n", "id,lon,lat\n", "\n")));
    Path edges =
        Run.text(
            folder.resolve("edges.csv"),
            IntStream.range(1, 30)
                .mapToObj(i -> i + "," + (i - 1))
                .collect(Collectors.joining("\n", "source,target\n", "\n")));
    Path rows =
        Run.csv(
            folder.resolve("rows.csv"),
            "node,value",
            ids,
            Arrays.stream(ids).map(i -> Math.sin(i / 3)).toArray());
    Path model = folder.resolve("model");
    Run.ok(
        "fit --graph %s --nodes %s --input %s --value value --output %s"
            + FIXED.replace("0.7", "5"),
        edges,
        nodes,
        rows,
        model);
    String line = "evaluate --model %s --input %s --folds 2 --blocks %s";
    assertThat(Run.ok(line, model, rows, 1).json().get("rmse").asDouble())
        .isLessThan(Run.ok(line, model, rows, 8).json().get("rmse").asDouble() / 3);
  }

  @Test
  void blocksAreHarderThanTheRowsThemselves() {
    Path rows = folder.resolve("rows.parquet");
    Path model = folder.resolve("model");
    Run.ok("simulate --resolution full --rows 1500 --nu 0.5 --output %s", rows);
    Run.ok("fit --degree 12 --input %s --value value --output %s", rows, model);
    JsonNode own = Run.ok("evaluate --model %s --input %s", model, rows).json();
    JsonNode blocks =
        Run.ok("evaluate --model %s --input %s --blocks 30 --folds 3", model, rows).json();
    assertThat(blocks.get("rows").asInt()).isEqualTo(1500);
    assertThat(blocks.get("rmse").asDouble() / own.get("rmse").asDouble()).isBetween(1.15, 2.0);
  }
}
