package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.space.sphere.Sphere;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GradientsTest {
  @TempDir Path folder;

  private Path model() {
    return folder.resolve("model");
  }

  private Path out() {
    return folder.resolve("out.csv");
  }

  private JsonNode fit(int rows, String options) {
    Path train = Waves.write(folder.resolve("train.csv"), rows, 1);
    Run run = Run.ok("fit --input %s --output %s --overwrite " + options, train, model());
    if (options.contains("--derivatives")) {
      assertThat(run.err()).doesNotContain("Truncation");
    }
    return run.json();
  }

  private void assertFindsTheSlopes(double share) {
    Path test = Waves.write(folder.resolve("test.csv"), 200, 2);
    Run.ok(
        "predict --model %s --input %s --gradient --overwrite --output %s", model(), test, out());
    for (String direction : List.of("east", "north")) {
      double[] seen = Run.column(test, direction);
      assertThat(Waves.rms(Run.column(out(), "gradient_" + direction), i -> seen[i]))
          .isLessThan(share * Waves.rms(seen, i -> 0));
    }
    assertThat(Run.column(out(), "gradient_norm")[0])
        .isCloseTo(
            Math.hypot(
                Run.column(out(), "gradient_east")[0], Run.column(out(), "gradient_north")[0]),
            within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({"--degree 5, 0.12", "--resolution full --nu 3.5, 0.3"})
  void valuesAloneGiveTheSlopesPerKilometre(String solver, double share) {
    fit(1500, "--value value " + solver);
    assertFindsTheSlopes(share);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--degree 5", "--degree 5 --inducing 40 --batch-size 100"})
  void derivativesAloneGiveTheFieldUpToAConstant(String solver) {
    JsonNode model = fit(150, "--derivatives east,north " + solver);
    assertThat(Math.sqrt(model.get("noise").asDouble()) * Sphere.EARTH_RADIUS_KM)
        .isCloseTo(0.1, withinPercentage(15));
    assertFindsTheSlopes(0.1);
    double[] truth = Run.column(out(), "truth");
    assertThat(Waves.rms(Run.column(out(), "mean"), i -> truth[i])).isLessThan(0.03);
    assertThat(
            Run.ok("evaluate --model %s --input %s", model(), folder.resolve("test.csv"))
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(400);
  }

  @Test
  void valuesAndDerivativesEachLearnTheirOwnNoise() {
    JsonNode model = fit(200, "--value value --derivatives east, --degree 5");
    double noise = model.get("noise").asDouble();
    assertThat(Math.sqrt(noise)).isCloseTo(0.3, withinPercentage(15));
    assertThat(Math.sqrt(noise * model.get("noiseRatio").asDouble()) * Sphere.EARTH_RADIUS_KM)
        .isCloseTo(0.1, withinPercentage(15));
    assertFindsTheSlopes(0.2);
    JsonNode scores =
        Run.ok("evaluate --model %s --input %s", model(), folder.resolve("test.csv")).json();
    assertThat(scores.get("rows").asInt()).isEqualTo(200);
    assertThat(scores.get("rmse").asDouble()).isLessThan(0.34);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --prior"})
  void aDrawsGradientIsThatOfTheSameDraw(String kind) {
    fit(
        50,
        "--value hours --transform log --space circle*euclidean:1 --coordinates lon,truth --rank 60"
            + " --nu inf --lengthscale 1");
    Path targets =
        Run.csv(
            folder.resolve("t.csv"),
            "lon,truth",
            new double[] {1, 1.001, 0.999, 1, 1},
            new double[] {0, 0, 0, 0.001, -0.001});
    Run.ok(
        "sample --model %s --input %s --count 2 --gradient --output %s" + kind,
        model(),
        targets,
        out());
    double[] draw = Run.column(out(), "sample_2");
    assertThat(Run.column(out(), "sample_2_gradient_lon")[0])
        .isCloseTo((draw[1] - draw[2]) / 0.002, withinPercentage(0.01));
    assertThat(Run.column(out(), "sample_2_gradient_truth")[0])
        .isCloseTo((draw[3] - draw[4]) / 0.002, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--derivatives east | 2 column(s)",
        "--derivatives east,up | 'up'",
        "--derivatives east,north --resolution full | no --derivatives",
        "--derivatives east,north --covariates hours | no covariates",
        "--derivatives east,north --noise-ratio 2 | both --value",
        "--derivatives east,north --space hyperbolic:2 | not on 'hyperbolic:2'"
      })
  void whatDoesNotApplyIsRefusedByName(String options, String phrase) {
    Run.of(
            "fit --input %s --output %s " + options,
            Waves.write(folder.resolve("train.csv"), 5, 1),
            model())
        .assertRefused(phrase);
  }
}
