package dev.whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits on a graph of two nodes, against quadrature over both latent values. */
class TinyPosteriorTest {
  private static final String KERNEL = " --nu 1 --lengthscale 2 --variance 1 --mean zero";

  /** The kernel's weights are 1/(1/2) and 1/(1/2 + 2), on the sum and on the difference. */
  private static final double CORRELATION = (2 - 0.4) / (2 + 0.4);

  private static final double[] NODES = {0, 0, 0, 0, 1, 1, 1};

  @TempDir Path folder;

  private JsonNode fit(String options, double... values) {
    Path edges = Run.text(folder.resolve("edges.csv"), "source,target\n0,1\n");
    Path rows = Run.csv(folder.resolve("rows.csv"), "node,value", NODES, values);
    Path model = folder.resolve("model");
    JsonNode json =
        Run.ok("fit --graph %s --input %s --output %s --overwrite " + options, edges, rows, model)
            .json();
    Run.ok("predict --model %s --all --overwrite --output %s", model, folder.resolve("out.csv"));
    return json;
  }

  private double[] predicted(String column) {
    return Run.column(folder.resolve("out.csv"), column);
  }

  /** The integral of the prior, the likelihood and a function of the second node's latent value. */
  private static double integral(
      double variance,
      double[] values,
      DoubleBinaryOperator density,
      DoubleUnaryOperator function) {
    double sum = 0;
    for (int a = -70; a <= 70; a++) {
      for (int b = -70; b <= 70; b++) {
        double first = Math.sqrt(variance) * a / 10;
        double second =
            CORRELATION * first + Math.sqrt(variance * (1 - CORRELATION * CORRELATION)) * b / 10;
        double term =
            Math.exp(-(a * a + b * b) / 200.0) / (200 * Math.PI) * function.applyAsDouble(second);
        for (int i = 0; i < values.length; i++) {
          term *= density.applyAsDouble(values[i], NODES[i] == 0 ? first : second);
        }
        sum += term;
      }
    }
    return sum;
  }

  /** The variational mean is nearly exact, its sd a little short, and its bound just below. */
  private void assertAgrees(
      JsonNode model,
      double[] values,
      DoubleBinaryOperator density,
      DoubleUnaryOperator response,
      double slack) {
    double evidence = integral(1, values, density, f -> 1);
    double mean = integral(1, values, density, response) / evidence;
    double sd =
        Math.sqrt(
            integral(1, values, density, f -> Math.pow(response.applyAsDouble(f) - mean, 2))
                / evidence);
    assertThat(predicted("mean")[1]).isCloseTo(mean, within(slack * sd));
    assertThat(predicted("sd")[1]).isCloseTo(sd, within(5 * slack * sd));
    assertThat(model.get("logMarginalLikelihood").asDouble())
        .isBetween(Math.log(evidence) - 8 * slack, Math.log(evidence) + 0.002);
    assertThat(model.at("/learning/converged").asBoolean()).isTrue();
  }

  private static double logistic(double f) {
    return 1 / (1 + Math.exp(-f));
  }

  private static double bernoulli(double y, double f) {
    return logistic((2 * y - 1) * f);
  }

  private static double poisson(double y, double f) {
    return Math.exp(y * f - Math.exp(f) - Gamma.logGamma(y + 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --resolution full", " --inducing 2", " --batch-size 3"})
  void bernoulli(String solver) {
    double[] values = {0, 0, 1, 0, 1, 1, 1};
    JsonNode model = fit("--likelihood bernoulli" + KERNEL + solver, values);
    assertAgrees(model, values, TinyPosteriorTest::bernoulli, TinyPosteriorTest::logistic, 0.01);
    assertThat(model.get("rows").asInt()).isEqualTo(values.length);
  }

  @Test
  void poisson() {
    double[] values = {0, 1, 0, 2, 9, 4, 6};
    assertAgrees(
        fit("--likelihood poisson" + KERNEL, values),
        values,
        TinyPosteriorTest::poisson,
        Math::exp,
        0.01);
  }

  @Test
  void studentT() {
    double[] values = {0.1, -0.3, 0.4, 0, 1.2, 0.8, 25};
    TDistribution errors = new TDistribution(null, 8);
    JsonNode model = fit("--likelihood student-t --df 8 --noise 0.25" + KERNEL, values);
    assertAgrees(model, values, (y, f) -> errors.density((y - f) / 0.5) / 0.5, f -> f, 0.04);
  }

  /** The difference of two fields has twice their variance. */
  @ParameterizedTest
  @ValueSource(strings = {"", " --resolution full"})
  void categorical(String solver) {
    double[] values = {0, 0, 1, 0, 1, 1, 1};
    fit("--likelihood categorical" + KERNEL + solver, values);
    double expected =
        integral(2, values, TinyPosteriorTest::bernoulli, TinyPosteriorTest::logistic)
            / integral(2, values, TinyPosteriorTest::bernoulli, f -> 1);
    assertThat(predicted("probability_1")[1]).isCloseTo(expected, within(0.01));
    assertThat(predicted("label_predicted")).containsExactly(0, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --resolution full"})
  void aLearntVarianceIsTheLikeliest(String solver) {
    double[] values = {0, 1, 0, 2, 19, 14, 16};
    double learnt =
        fit("--likelihood poisson --nu 1 --lengthscale 2 --mean zero" + solver, values)
            .get("variance")
            .asDouble();
    DoubleUnaryOperator evidence =
        variance -> Math.log(integral(variance, values, TinyPosteriorTest::poisson, f -> 1));
    double best =
        DoubleStream.iterate(1, variance -> 1.2 * variance)
            .limit(16)
            .map(evidence)
            .max()
            .orElseThrow();
    assertThat(evidence.applyAsDouble(learnt)).isGreaterThan(best - 0.03);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--likelihood student-t --df 1e8",
        "--inducing 5",
        "--batch-size 2",
        "--batch-size 1 --inducing 2"
      })
  void eachMethodIsTheExactProcessInItsLimit(String method) {
    double[] values = {0.1, -0.3, 0.4, 0, 1.2, 0.8, 2};
    String kernel = "--nu 1 --lengthscale 2 --variance 1 --noise 0.3 ";
    double exact = fit(kernel.strip(), values).get("logMarginalLikelihood").asDouble();
    double[] mean = predicted("mean");
    double[] sd = predicted("sd_total");
    assertThat(fit(kernel + method, values).get("logMarginalLikelihood").asDouble())
        .isCloseTo(exact, within(1e-5));
    assertThat(predicted("mean")).containsExactly(mean, within(1e-6));
    assertThat(predicted("sd_total")).containsExactly(sd, within(1e-6));
  }
}
