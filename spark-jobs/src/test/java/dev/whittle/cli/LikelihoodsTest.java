package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Fixtures;
import dev.whittle.Slow;
import dev.whittle.ml.GaussianProcess;
import dev.whittle.ml.GaussianProcessModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LikelihoodsTest {
  @TempDir static Path data;
  private static Path train;
  private static Path test;
  private static double[] truth;

  @TempDir Path folder;

  @BeforeAll
  static void write() {
    train = Waves.write(data.resolve("train.csv"), 900, 1);
    test = Waves.write(data.resolve("test.csv"), 600, 2);
    truth = Run.column(test, "truth");
  }

  private Path model() {
    return folder.resolve("model");
  }

  private JsonNode fit(String options) {
    return Run.ok("fit --input %s --output %s --overwrite " + options, train, model()).json();
  }

  private double[] predict(String column) {
    Run.ok(
        "predict --model %s --input %s --overwrite --output %s",
        model(), test, folder.resolve("out.csv"));
    return Run.column(folder.resolve("out.csv"), column);
  }

  private JsonNode evaluate() {
    return Run.ok("evaluate --model %s --input %s", model(), test).json();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--degree 5", "--resolution full --stationary --neighbours 40 --nu 2.5"})
  @Slow
  void grossErrorsLeaveTheFitAsGoodAsTheCleanOne(String solver) {
    fit("--value value --where wild=value " + solver);
    double clean = Waves.rms(predict("mean"), i -> 280 + truth[i]);
    JsonNode model = fit("--value wild --likelihood student-t " + solver);
    assertThat(Waves.rms(predict("mean"), i -> 280 + truth[i])).isLessThan(1.1 * clean);
    assertThat(model.get("noise").asDouble()).isCloseTo(0.09, withinPercentage(20));
    assertThat(model.get("df").asDouble()).isGreaterThan(10);
  }

  @Test
  void countsTakeAnExposureAndAreCalibrated() {
    assertThat(
            fit("--value count --offset hours --likelihood poisson --degree 5")
                .get("noise")
                .isNull())
        .isTrue();
    double[] hours = Run.column(test, "hours");
    double[] logs = Arrays.stream(predict("mean")).map(Math::log).toArray();
    assertThat(Waves.rms(logs, i -> truth[i] + Math.log(hours[i]))).isLessThan(0.15);
    assertThat(evaluate().get("coverage95").asDouble()).isBetween(0.95, 0.995);
    assertThat(evaluate().has("accuracy")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--degree 5",
        "--resolution full --nu 2.5",
        "--degree 5 --solver distributed --nu 2 --lengthscale 1 --variance 3"
      })
  @Slow
  void twoClassesGetTheirProbabilities(String solver) throws IOException {
    fit("--value ice --likelihood bernoulli " + solver);
    double[] yes = predict("probability_yes");
    assertThat(Waves.rms(yes, i -> 1 / (1 + Math.exp(-truth[i])))).isLessThan(0.08);
    assertThat(Run.column(folder.resolve("out.csv"), "mean")).containsExactly(yes);
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    assertThat(lines.get(0))
        .endsWith("mean,sd,sd_total,label_predicted,probability_no,probability_yes");
    long right =
        lines.stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .filter(cells -> cells[5].equals(cells[14]))
            .count();
    assertThat(evaluate().get("accuracy").asDouble())
        .isCloseTo(right / 600.0, within(1e-12))
        .isGreaterThan(0.68);
  }

  @Test
  @Slow
  void severalClassesGoToEveryOutputUnderSafeNames() throws IOException {
    JsonNode model =
        fit("--value zone --likelihood categorical --degree 4 --nu 3 --lengthscale 1 --variance 9");
    assertThat(model.at("/classes/columns").toString())
        .isEqualTo("[\"probability__mild\",\"probability_Cold_1\",\"probability_cold_1_2\"]");
    assertThat(evaluate().get("accuracy").asDouble()).isGreaterThan(0.75);
    double[] cold = predict("probability_Cold_1");
    IntStream.range(0, cold.length)
        .filter(i -> Math.abs(truth[i]) > 1.8)
        .forEach(i -> assertThat(cold[i] > 0.5).isEqualTo(truth[i] < 0));
    assertThat(Files.readString(folder.resolve("out.csv"))).doesNotContain(",=mild");

    for (String name : List.of("map.png", "grid.nc", "grid.parquet", "grid.geojson")) {
      Run.ok("predict --model %s --grid 20 --output %s", model(), folder.resolve(name));
    }
    Run.ok(
        "convert --input %s --value label_predicted --output %s",
        folder.resolve("grid.nc"), folder.resolve("back.csv"));
    assertThat(Run.column(folder.resolve("back.csv"), "value")).containsOnly(0, 1, 2);
    Run.ok(
        "sample --model %s --grid 20 --count 2 --output %s",
        model(), folder.resolve("draws.parquet"));
    assertThat(
            Fixtures.spark()
                .read()
                .parquet(folder.resolve("draws.parquet").toString())
                .select("sample_2")
                .distinct()
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder("=mild", "Cold.1", "cold 1");
    Run.ok(
        "report --model %s --input %s --region -30,30,-20,20 --output %s",
        model(), test, folder.resolve("page.html"));
    assertThat(Run.page(folder.resolve("page.html")))
        .contains("accuracy")
        .doesNotContain("noise sd");
  }

  @Test
  @Slow
  void anUpdateAndSmallBatchesComeCloseToOneFit() {
    String options =
        "--value count --likelihood poisson --degree 4 --nu 3 --lengthscale 1 --variance 3";
    fit(options);
    double[] whole = predict("mean");
    double[] sd = Run.column(folder.resolve("out.csv"), "sd");
    ToDoubleFunction<double[]> distance =
        mean -> Waves.rms(new double[mean.length], i -> (mean[i] - whole[i]) / sd[i]);

    fit(options + " --batch-size 200");
    assertThat(distance.applyAsDouble(predict("mean"))).isLessThan(0.02);
    assertThat(fit(options + " --batch-size 300 --steps 2").get("rows").asInt()).isEqualTo(600);

    Path first = folder.resolve("first");
    Run.ok("fit --input %s --output %s --where hours*1000%2<1 " + options, train, first);
    Run.ok(
        "update --model %s --input %s --where hours*1000%2>=1 --overwrite --output %s",
        first, train, model());
    assertThat(distance.applyAsDouble(predict("mean"))).isLessThan(0.3);
    assertThat(Run.ok("inspect %s", model()).json().get("rows").asInt()).isEqualTo(900);
  }

  @Test
  void aPipelineGetsLabelsOfTheTypeThatItGaveWhateverThePartitions() throws IOException {
    Dataset<Row> rows =
        Fixtures.spark()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(train.toString())
            .selectExpr("lon", "lat", "cast(ice = 'yes' as double) as label");
    GaussianProcess process =
        new GaussianProcess()
            .setValueCol("label")
            .setLikelihood("bernoulli")
            .setDegree(4)
            .setNu(3)
            .setHyperpriors("variance=2:0.5");
    GaussianProcessModel model = process.fit(rows);
    assertThat(process.fit(rows.repartition(3)).logMarginalLikelihood())
        .isCloseTo(model.logMarginalLikelihood(), within(1e-5));
    assertThat(model.update(rows).evaluate(rows).nlpd()).isLessThan(model.evaluate(rows).nlpd());
    assertThat(model.suggest(rows, 3).select("rank").collectAsList())
        .extracting(row -> row.getInt(0))
        .containsExactly(1, 2, 3);
    model.save(model().toString());
    Dataset<Row> predicted = GaussianProcessModel.load(model().toString()).transform(rows);
    assertThat(predicted.schema()).isEqualTo(model.transformSchema(rows.schema()));
    assertThat(
            new MulticlassClassificationEvaluator()
                .setPredictionCol("label_predicted")
                .setMetricName("accuracy")
                .evaluate(predicted))
        .isEqualTo(model.evaluate(rows).accuracy(), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--degree 4", "--degree 4 --inducing 20", "--resolution full"})
  void aTightHyperpriorHoldsItsParameter(String solver) {
    JsonNode model =
        fit("--value value --nu 2 --hyperprior lengthscale=3000km:0.001,noise=0.5:0.001 " + solver);
    assertThat(model.get("lengthscaleKm").asDouble()).isCloseTo(3000, withinPercentage(1));
    assertThat(model.get("noise").asDouble()).isCloseTo(0.5, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--value value --likelihood cauchy | student-t",
        "--value value --likelihood poisson | is not a count",
        "--value zone --likelihood bernoulli | --likelihood categorical",
        "--value value --likelihood categorical | 2 to 64",
        "--value count --likelihood poisson --noise 1 | no --noise",
        "--value count --likelihood poisson --error hours | no --error",
        "--value count --likelihood poisson --where count=0 | Every count is 0",
        "--value count --likelihood bernoulli --where count=1 | class '0'",
        "--value ice --likelihood bernoulli --offset hours | not a probability",
        "--value zone --likelihood categorical --offset hours | no --offset",
        "--value value --likelihood student-t --df 2 | above 2",
        "--value value --likelihood student-t --transform log | no --transform",
        "--value value --df 4 | student-t",
        "--value value --hyperprior nu=1:0 | positive",
        "--value value --hyperprior nu:1 | NAME=MEDIAN",
        "--value value --hyperprior nu=1 --nu 1 | both given",
        "--value value --hyperprior large.nu=1 | no large.nu",
        "--value value --inducing 0 | --inducing",
        "--value value --inducing 5 --resolution full | no --inducing"
      })
  void whatDoesNotApplyIsRefusedByName(String options, String phrase) {
    Run.of("fit --input %s --degree 2 --output %s " + options, train, model())
        .assertRefused(phrase);
    assertThat(model()).doesNotExist();
  }
}
