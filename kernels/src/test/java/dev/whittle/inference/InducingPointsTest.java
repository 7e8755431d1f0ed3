package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Basis;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Sketch;
import dev.whittle.space.Sketcher;
import dev.whittle.space.sphere.Sphere;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InducingPointsTest {
  private static final Basis BASIS = Sphere.earth().harmonics(9);
  private static final Hyperparameters VALUES = new Hyperparameters(new Matern(1.5, 0.6, 2), 0.1);
  private static final Points TARGETS = Sphere.earth().randomPoints(6, new Random(1));
  private static final double[] AT_TARGETS = new Random(2).doubles(6).toArray();

  private static Observations data(int count, long seed) {
    Random random = new Random(seed);
    Points points = Sphere.earth().randomPoints(count, random);
    double[] values =
        IntStream.range(0, count)
            .mapToDouble(i -> 280 + points.get(i, 1) / 30 + 0.3 * random.nextGaussian())
            .toArray();
    return Observations.of(points, values)
        .withWeights(random.doubles(count, 0.5, 2).toArray())
        .withCovariates(random.doubles(count).toArray());
  }

  private static Matrix kernel(Points x, Points y) {
    return VALUES.kernel().matrix(Sphere.earth().levels(10), x, y);
  }

  private static NormalEquations equations(Observations data) {
    return new Sketch(BASIS, Sketcher.general(BASIS)).add(data).normalEquations();
  }

  @Test
  void atEveryRowTheyGiveTheExactProcess() {
    Observations data = data(30, 3);
    DenseGp exact = new DenseGp(InducingPointsTest::kernel, VALUES.noise(), Mean.CONSTANT, data);
    InducingPoints inducing = InducingPoints.at(BASIS, data.points());
    InducingPosterior posterior = inducing.posterior(equations(data), Mean.CONSTANT, VALUES);

    assertThat(posterior.bound()).isCloseTo(exact.logMarginalLikelihood(), within(1e-4));
    exact.assertMatches(
        posterior.predictor().predict(TARGETS, AT_TARGETS), 1e-5, TARGETS, AT_TARGETS);
    exact.assertCovariance(posterior.covariance(TARGETS, AT_TARGETS), 1e-5, TARGETS, AT_TARGETS);
    Draws draws = inducing.sample(equations(data), Mean.CONSTANT, VALUES, 4000, 5);
    exact.assertDraws(draws.at(TARGETS, AT_TARGETS), TARGETS, AT_TARGETS);
  }

  @Property(tries = 8)
  void theBoundIsTitsiassAndLiesBelowTheLikelihood(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int count) {
    Observations data = data(40, seed);
    Points sites = Sphere.earth().randomPoints(count, new Random(seed + 1));
    UpperTriangle factor = UpperTriangle.cholesky(kernel(sites, sites));
    BiFunction<Points, Points, Matrix> projected =
        (x, y) -> {
          Matrix left = kernel(sites, x);
          Matrix right = kernel(sites, y);
          factor.solveTransposed(left);
          factor.solveTransposed(right);
          return left.transpose().times(right);
        };
    Matrix within = projected.apply(data.points(), data.points());
    double penalty =
        IntStream.range(0, 40).mapToDouble(i -> data.weight(i) * (2 - within.get(i, i))).sum()
            / (2 * VALUES.noise());
    double expected =
        new DenseGp(projected, VALUES.noise(), Mean.CONSTANT, data).logMarginalLikelihood()
            - penalty;

    double bound =
        InducingPoints.at(BASIS, sites).posterior(equations(data), Mean.CONSTANT, VALUES).bound();
    assertThat(bound)
        .isCloseTo(expected, within(1e-3))
        .isLessThan(MarginalLikelihood.of(equations(data), Mean.CONSTANT).at(VALUES));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 25, 130})
  void theGradientIsThatOfTheBound(int count) {
    NormalEquations equations = equations(data(200, 4));
    InducingPoints inducing =
        InducingPoints.at(BASIS, Sphere.earth().randomPoints(count, new Random(6)));
    double[] gradient =
        inducing.solve(equations, Mean.CONSTANT, VALUES).slope(Parameter.BASIC).gradient();
    for (int p = 0; p < gradient.length; p++) {
      List<Parameter> one = List.of(Parameter.BASIC.get(p));
      double above =
          inducing.solve(equations, Mean.CONSTANT, VALUES.moved(one, new double[] {1e-4})).bound;
      double below =
          inducing.solve(equations, Mean.CONSTANT, VALUES.moved(one, new double[] {-1e-4})).bound;
      assertThat(gradient[p]).as("%s", one).isCloseTo((above - below) / 2e-4, within(1e-3));
    }
  }

  @Test
  void withFewPointsDrawsStillHaveThePosteriorsVariance() {
    NormalEquations equations = equations(data(200, 4));
    InducingPoints inducing =
        InducingPoints.at(BASIS, Sphere.earth().randomPoints(8, new Random(6)));
    Prediction expected =
        inducing
            .posterior(equations, Mean.CONSTANT, VALUES)
            .predictor()
            .predict(TARGETS, AT_TARGETS);
    Matrix draws =
        inducing
            .sample(equations, Mean.CONSTANT, VALUES, 4000, 1)
            .at(TARGETS, AT_TARGETS)
            .transpose();
    for (int i = 0; i < TARGETS.count(); i++) {
      assertThat(StatUtils.mean(draws.columnToArray(i)))
          .isCloseTo(expected.mean()[i], within(0.08 * expected.sd(i)));
      assertThat(StatUtils.variance(draws.columnToArray(i)))
          .isCloseTo(expected.variance()[i], withinPercentage(10));
    }
  }

  @Test
  void chosenPointsBeatTheFirstOnesAndStopWhenTheyDetermineTheRest() {
    Observations data = data(400, 7);
    NormalEquations equations = equations(data);
    Learning learning = Learning.holding(VALUES);
    InducingPoints chosen =
        InducingPoints.choose(equations, Mean.CONSTANT, learning, data.points(), 40);
    InducingPoints first = InducingPoints.at(BASIS, data.points().slice(0, 40));
    assertThat(chosen.solve(equations, Mean.CONSTANT, VALUES).bound)
        .isGreaterThan(first.solve(equations, Mean.CONSTANT, VALUES).bound + 20);

    InducingPoints all =
        InducingPoints.choose(equations, Mean.CONSTANT, learning, data.points(), 300);
    assertThat(all.points().count()).isEqualTo(BASIS.size());
    Learning free = Learning.given(Map.of(Parameter.NU, 1.5));
    MarginalLikelihood exact = MarginalLikelihood.of(equations, Mean.CONSTANT);
    assertThat(
            exact.at(
                all.maximize(equations, Mean.CONSTANT, free, Progress.SILENT).hyperparameters()))
        .isCloseTo(exact.at(exact.maximize(free, Progress.SILENT).hyperparameters()), within(0.2));
  }
}
