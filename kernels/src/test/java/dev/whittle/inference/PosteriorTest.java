package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.BadInputException;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PosteriorTest {
  private static final int DEGREE = 14;

  private final Random random = new Random(1);
  private final Basis basis = Sphere.earth().harmonics(DEGREE);

  private static DenseGp dense(Hyperparameters values, Mean mean, Observations data) {
    Levels levels = Sphere.earth().levels(DEGREE + 1);
    return new DenseGp((x, y) -> values.kernel().matrix(levels, x, y), values.noise(), mean, data);
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 0.4, 0.1, CONSTANT, 300, 0",
    "2.5, 0.8, 1e-3, CONSTANT, 300, 2",
    "Infinity, 0.3, 0.05, ZERO, 300, 0",
    "1.5, 0.5, 0.1, ZERO, 100, 1",
    "100, 0.01, 0.1, CONSTANT, 40, 0",
    "Infinity, 5, 0.1, CONSTANT, 40, 0",
    "1.5, 0.5, 0.1, CONSTANT, 1, 0"
  })
  void equalsADenseGp(double nu, double kappa, double noise, Mean mean, int rows, int covariates) {
    Hyperparameters values = new Hyperparameters(new Matern(nu, kappa, 4), noise);
    Observations data =
        SphereData.temperatures(rows, random).withCovariates(covariates(covariates, rows));
    Points targets = SphereData.awkwardPoints(30, random);
    double[][] atTargets = covariates(covariates, 30);

    Posterior posterior = Posterior.of(basis.newSketch().add(data).normalEquations(), mean, values);

    DenseGp dense = dense(values, mean, data);
    dense.assertMatches(
        posterior.predictor().predict(targets, atTargets), 1e-6, targets, atTargets);
    assertThat(posterior.logMarginalLikelihood())
        .isCloseTo(dense.logMarginalLikelihood(), withinPercentage(1e-6));
  }

  private double[][] covariates(int count, int rows) {
    double[][] covariates = new double[count][];
    Arrays.setAll(covariates, c -> random.doubles(rows, 10, 12).toArray());
    return covariates;
  }

  @ParameterizedTest
  @EnumSource(Mean.class)
  void drawsHaveTheJointPosterior(Mean mean) {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.6, 4), 0.2);
    Observations data = SphereData.temperatures(14, random).withCovariates(covariates(1, 14));
    Points targets = Points.of(2, 0, 90, 179, 3, -179, 3, 60, -40, 70, -45);
    double[][] atTargets = covariates(1, 5);
    Draws draws =
        Posterior.sample(basis.newSketch().add(data).normalEquations(), mean, values, 1500, 5);
    dense(values, mean, data).assertDraws(draws.at(targets, atTargets), targets, atTargets);
  }

  /** Weights of 1e9 stand for a trillion rows. The field's own constant keeps the mean in doubt. */
  @Test
  void theMeanStaysUncertainUnderHugeWeight() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 1, 4), 0.01);
    double[] weights = DoubleStream.generate(() -> 1e9).limit(1000).toArray();
    Observations data = SphereData.temperatures(1000, random).withWeights(weights);
    Trend trend =
        Posterior.of(basis.newSketch().add(data).normalEquations(), Mean.CONSTANT, values).trend();
    assertThat(Math.abs(trend.spread().get(0, 0)))
        .isCloseTo(new SpectralPrior(basis).scales(values)[0], withinPercentage(1e-4));
  }

  @Test
  void blamesANoiseThatRoundingSwamps() {
    NormalEquations equations =
        basis.newSketch().add(SphereData.temperatures(20, random)).normalEquations();
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 1, 4), 1e-25);
    assertThatThrownBy(() -> Posterior.of(equations, Mean.CONSTANT, values))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Raise the noise.");
  }
}
