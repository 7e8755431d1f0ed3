package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Prediction;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on good input. */
class SphereJobTest {
  private static final String FIXED =
      " --degree 10 --nu 1.5 --lengthscale 0.5rad --variance 4 --noise 0.1";

  @TempDir static Path folder;
  private static Observations data;
  private static Path train;
  private static Path model;

  @BeforeAll
  static void fit() {
    data = SphereData.temperatures(150, new Random(1));
    double[] errors = Arrays.stream(data.weights()).map(w -> 1 / Math.sqrt(w)).toArray();
    train =
        Run.csv(
            folder.resolve("train.csv"),
            "Longitude,LAT,sst,sd",
            coordinate(0),
            coordinate(1),
            data.values(),
            errors);
    model = folder.resolve("model");
    Run.ok("fit --input %s --value sst --error sd --output %s" + FIXED, train, model);
  }

  private static double[] coordinate(int k) {
    return IntStream.range(0, data.count()).mapToDouble(i -> data.points().get(i, k)).toArray();
  }

  private static DenseGp dense(Observations observations) {
    Matern kernel = new Matern(1.5, 0.5, 4);
    return new DenseGp(
        (x, y) -> kernel.matrix(Sphere.earth().levels(11), x, y), 0.1, Mean.CONSTANT, observations);
  }

  private static Prediction read(Path csv) {
    return new Prediction(
        Run.column(csv, "mean"), Arrays.stream(Run.column(csv, "sd")).map(sd -> sd * sd).toArray());
  }

  @Test
  void predictsAndScoresAsADenseGp() {
    Path out = folder.resolve("predicted.csv");
    assertThat(Run.ok("predict --model %s --input %s --output %s", model, train, out).err())
        .contains("kept as 'sd_input'");
    DenseGp dense = dense(data);
    Prediction prediction = read(out);
    dense.assertMatches(prediction, 1e-6, data.points());
    assertThat(Run.ok("inspect %s", model).json().get("logMarginalLikelihood").asDouble())
        .isCloseTo(dense.logMarginalLikelihood(), withinPercentage(1e-6));

    double[] total = Run.column(out, "sd_total");
    double squares = 0;
    double density = 0;
    for (int i = 0; i < total.length; i++) {
      assertThat(total[i] * total[i])
          .isCloseTo(prediction.variance()[i] + 0.1 / data.weights()[i], within(1e-12));
      squares += Math.pow(data.values()[i] - prediction.mean()[i], 2) / total.length;
      density -=
          new NormalDistribution(prediction.mean()[i], total[i]).logDensity(data.values()[i])
              / total.length;
    }
    JsonNode scores = Run.ok("evaluate --model %s --input %s", model, train).json();
    assertThat(scores.get("rows").asInt()).isEqualTo(150);
    assertThat(scores.get("rmse").asDouble()).isCloseTo(Math.sqrt(squares), within(1e-10));
    assertThat(scores.get("nlpd").asDouble()).isCloseTo(density, within(1e-10));
  }

  @Test
  void doesNotDependOnFormatOrPartitioning() {
    Path parts = folder.resolve("parts[7].parquet");
    Fixtures.spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(train.toString())
        .repartition(7)
        .write()
        .parquet(parts.toString());
    JsonNode split =
        Run.ok(
                "fit --input %s --value sst --error sd --output %s" + FIXED,
                parts,
                folder.resolve("split"))
            .json();
    assertThat(split.get("logMarginalLikelihood").asDouble())
        .isCloseTo(
            Run.ok("inspect %s", model).json().get("logMarginalLikelihood").asDouble(),
            within(1e-8));
  }

  @Test
  void readsParquetBatchesAsItReadsRows() {
    Path input = folder.resolve("untidy.parquet");
    Fixtures.spark()
        .range(0, 70_000, 1, 1)
        .selectExpr(
            "CASE WHEN id % 5000 = 7 THEN NULL WHEN id = 9 THEN double('NaN') ELSE randn(1) END AS"
                + " sst",
            "CAST(CASE WHEN id = 40000 THEN 95 ELSE rand(2) * 90 END AS FLOAT) AS lat",
            "rand(3) * 360 AS lon")
        .write()
        .parquet(input.toString());
    String line = "fit --input %s --value sst --overwrite --output %s" + FIXED;
    Path out = folder.resolve("untidy");
    Run.of(line, input, out).assertRefused("untidy.parquet", "'lat'", "95");
    Run batches = Run.ok(line + " --skip-invalid", input, out);
    Run rows = Run.ok(line + " --skip-invalid --where lon>-1", input, out);
    assertThat(batches.err()).contains("15 row(s) with a missing value", "1 invalid");
    assertThat(batches.json().get("logMarginalLikelihood").asDouble())
        .isCloseTo(rows.json().get("logMarginalLikelihood").asDouble(), withinPercentage(1e-9));
  }

  @Test
  void drawsOneFieldWhateverTheTargets() {
    Path targets =
        Run.text(folder.resolve("few.csv"), "lon,lat\n-135,45\n225,45\n-130,47\n45,-45\n");
    Path few = folder.resolve("few-draws.csv");
    Path grid = folder.resolve("grid-draws.csv");
    Run.ok("sample --model %s --input %s --count 200 --seed 3 --output %s", model, targets, few);
    Run.ok("sample --model %s --grid 90 --count 2 --seed 3 --output %s", model, grid);
    double[] draws =
        IntStream.rangeClosed(1, 200)
            .mapToObj(k -> Run.column(few, "sample_" + k))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    dense(data)
        .assertDraws(Matrix.of(4, 200, draws), Points.of(2, -135, 45, 225, 45, -130, 47, 45, -45));
    assertThat(Run.column(grid, "sample_2")[4]).isCloseTo(draws[4], within(1e-10));
  }

  @Test
  void fitsCovariatesAndAnOffset() {
    Random random = new Random(2);
    double[] depth = random.doubles(150, 100, 110).toArray();
    double[] ship = IntStream.range(0, 150).mapToDouble(i -> i % 3 == 0 ? 1 : 0).toArray();
    double[] guess = random.doubles(150).toArray();
    double[] values =
        IntStream.range(0, 150)
            .mapToDouble(i -> data.values()[i] + guess[i] + 2 * ship[i])
            .toArray();
    Path input =
        Run.csv(
            folder.resolve("trend.csv"),
            "lon,lat,sst,depth,ship,guess",
            coordinate(0),
            coordinate(1),
            values,
            depth,
            ship,
            guess);
    Path fitted = folder.resolve("trend");
    Path out = folder.resolve("trend-out.csv");
    JsonNode json =
        Run.ok(
                "fit --input %s --value sst --covariates depth --categorical ship --offset guess"
                    + " --output %s"
                    + FIXED,
                input,
                fitted)
            .json();
    Run.ok("predict --model %s --input %s --output %s", fitted, input, out);

    assertThat(json.at("/trend/effects/ship=1.0").asDouble()).isCloseTo(2, within(0.3));
    Prediction prediction = read(out);
    Arrays.setAll(prediction.mean(), i -> prediction.mean()[i] - guess[i]);
    Arrays.setAll(values, i -> values[i] - guess[i]);
    dense(Observations.of(data.points(), values).withCovariates(depth, ship))
        .assertMatches(prediction, 1e-6, data.points(), depth, ship);
    Run.of("predict --model %s --grid 30 --output %s", fitted, folder.resolve("none.csv"))
        .assertRefused("--set depth=");
  }

  @Test
  void recoversWhatItSimulates() {
    Path rows = folder.resolve("simulated.parquet");
    Path fitted = folder.resolve("simulated");
    Run.ok(
        "simulate --rows 20000 --seed 4 --degree 24 --nu 1 --lengthscale 1500km --noise 0.04"
            + " --output %s",
        rows);
    JsonNode json =
        Run.ok(
                "fit --input %s --value value --degree 24 --where %s --output %s",
                rows, "hash(lon) % 4 != 0", fitted)
            .json();
    assertThat(json.get("nu").asDouble()).isCloseTo(1, withinPercentage(50));
    assertThat(json.get("lengthscaleKm").asDouble()).isCloseTo(1500, withinPercentage(35));
    assertThat(json.get("noise").asDouble()).isCloseTo(0.04, withinPercentage(5));
    JsonNode scores =
        Run.ok("evaluate --model %s --input %s --where %s", fitted, rows, "hash(lon) % 4 = 0")
            .json();
    assertThat(scores.get("coverage95").asDouble()).isBetween(0.93, 0.97);
    // For a calibrated normal forecast, the expected score is its sd over √π.
    assertThat(scores.get("crps").asDouble())
        .isCloseTo(scores.get("rmse").asDouble() / Math.sqrt(Math.PI), withinPercentage(2));
  }

  @Test
  void drawsAMapAndARegionAcrossTheDateLine() throws IOException {
    Path png = folder.resolve("map.png");
    Run.ok("predict --model %s --grid 5 --output %s", model, png);
    BufferedImage image = ImageIO.read(png.toFile());
    long colours = IntStream.range(60, 600).map(y -> image.getRGB(690, y)).distinct().count();
    assertThat(colours).isGreaterThan(10);

    Path region = folder.resolve("region.csv");
    Run.ok("predict --model %s --grid 10 --region 170,-170,-10,0 --output %s", model, region);
    assertThat(Run.column(region, "lon")).containsExactly(175, 185);
    dense(data).assertMatches(read(region), 1e-6, Points.of(2, 175, -5, -175, -5));
  }

  @Test
  void keepsTextAsText() throws IOException {
    Path targets =
        Run.text(folder.resolve("text.csv"), "lon,lat,=id,code\n1,2,=1+1,007\n1,,\"a,\"\"b\",-5\n");
    Path out = folder.resolve("text-out.csv");
    assertThat(Run.ok("predict --model %s --input %s --output %s", model, targets, out).err())
        .contains("No result for 1 row");
    List<String> lines = Files.readAllLines(out);
    assertThat(lines.get(0)).isEqualTo("lon,lat,'=id,code,mean,sd,sd_total");
    assertThat(lines.get(1)).startsWith("1,2,'=1+1,007,28");
    assertThat(lines.get(2)).isEqualTo("1,,\"a,\"\"b\",-5,,,");
  }

  @Test
  void flagsWinOverAConfigFile() {
    Path config =
        Run.text(
            folder.resolve("job.conf"),
            "input = \"%s\"\nvalue = sst\ngrid = 1\nfit { degree = 3, nu = inf, noise = 9, overwrite = true }"
                .formatted(train));
    JsonNode json =
        Run.ok("fit --config %s --noise=0.5 --output %s", config, folder.resolve("configured"))
            .json();
    assertThat(json.get("nu").asText()).isEqualTo("inf");
    assertThat(json.get("noise").asDouble()).isEqualTo(0.5);
    assertThat(json.at("/basis/rank").asInt()).isEqualTo(16);
    Run.of("fit --config %s", Run.text(folder.resolve("typo.conf"), "degre = 3"))
        .assertRefused("typo.conf", "degre");
  }

  @Test
  void warnsOfTruncationOnlyWhenItMatters() {
    String line =
        "fit --input %s --value sst --degree 10 --variance 4 --noise 0.1 --overwrite --output %s ";
    Path out = folder.resolve("truncated");
    assertThat(Run.ok(line + "--nu 0.5 --lengthscale 0.2", train, out).err())
        .contains("2,002 km", "Truncation limits");
    assertThat(Run.ok(line + "--nu inf --lengthscale 0.8", train, out).err())
        .doesNotContain("Truncation");
  }
}
