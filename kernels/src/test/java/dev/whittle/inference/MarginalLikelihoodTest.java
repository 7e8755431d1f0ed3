package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.inference.search.GradientAndInformation;
import dev.whittle.inference.search.Maximizer;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.hamming.Hamming;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarginalLikelihoodTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"0.7, CONSTANT", "4, ZERO", "Infinity, CONSTANT"})
  void gradientEqualsFiniteDifferences(double nu, Mean mean) {
    Observations data = SphereData.temperatures(400, random);
    MarginalLikelihood likelihood =
        MarginalLikelihood.of(
            Sphere.earth().harmonics(9).newSketch().add(data).normalEquations(), mean);
    Hyperparameters at = new Hyperparameters(new Matern(nu, 0.4, 30), 0.3);
    List<Parameter> parameters = Parameter.BASIC;
    double[] gradient = likelihood.slope(at, parameters).gradient();
    for (Parameter p : parameters) {
      double up = likelihood.at(at.with(p, at.get(p) * Math.exp(1e-5)));
      double down = likelihood.at(at.with(p, at.get(p) * Math.exp(-1e-5)));
      double expected = (up - down) / 2e-5;
      assertThat(gradient[parameters.indexOf(p)])
          .as(p.key())
          .isCloseTo(expected, within(1e-4 + 1e-6 * Math.abs(expected)));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.2, 0.1", "1.5, 0.25, 0.01", "2.5, 0.3, 0.001"})
  void recoversTheParametersAndCovers(double nu, double kappa, double noise) {
    Basis basis = Sphere.earth().harmonics(31);
    Hyperparameters truth = new Hyperparameters(new Matern(nu, kappa, 2), noise);
    Draws field = Draws.prior(basis, truth, Trend.constant(290), 1, 11);
    NormalEquations equations =
        basis.newSketch().add(SphereData.simulate(field, noise, 20_000, random)).normalEquations();
    MarginalLikelihood likelihood = MarginalLikelihood.of(equations, Mean.CONSTANT);

    Optimum optimum = likelihood.maximize(Learning.given(Map.of()), Progress.SILENT);

    Hyperparameters learnt = optimum.hyperparameters();
    assertThat(optimum.converged()).isTrue();
    // Twice the gain over the truth is χ² with four degrees of freedom.
    assertThat(2 * (likelihood.at(learnt) - likelihood.at(truth))).isBetween(0., 18.);
    assertThat(learnt.kernel().nu()).isCloseTo(nu, withinPercentage(40));
    assertThat(learnt.kernel().lengthscale()).isCloseTo(kappa, withinPercentage(30));
    assertThat(learnt.kernel().variance()).isCloseTo(2, withinPercentage(40));
    assertThat(learnt.noise()).isCloseTo(noise, withinPercentage(4));

    Points targets = Sphere.earth().randomPoints(5000, random);
    Prediction prediction =
        Posterior.of(equations, Mean.CONSTANT, learnt).predictor().predict(targets);
    double[] actual = field.at(targets).toArray();
    long covered =
        IntStream.range(0, 5000)
            .filter(i -> Math.abs(actual[i] - prediction.mean()[i]) < 1.96 * prediction.sd(i))
            .count();
    assertThat(covered / 5000.0).isBetween(0.93, 0.97);
  }

  @Test
  void aStrideGivesThePosteriorAtItsStartAndMostOfTheWayToTheOptimum() {
    NormalEquations equations =
        Sphere.earth()
            .harmonics(44)
            .newSketch()
            .add(SphereData.temperatures(6000, random))
            .normalEquations();
    MarginalLikelihood likelihood = MarginalLikelihood.of(equations, Mean.CONSTANT);
    Learning learning = Learning.given(Map.of(Parameter.NU, 1.5, Parameter.LENGTHSCALE, 0.8));
    Hyperparameters best = likelihood.maximize(learning, Progress.SILENT).hyperparameters();
    Hyperparameters start = best.with(Parameter.NOISE, 1.3 * best.noise());

    Stride stride = likelihood.stride(learning.from(start)).orElseThrow();
    Posterior separate = Posterior.of(equations, Mean.CONSTANT, start);
    assertThat(stride.here().hyperparameters()).isEqualTo(start);
    assertThat(stride.posteriors().get(0).varianceTable())
        .containsExactly(separate.varianceTable(), within(1e-12));
    assertThat(stride.posteriors().get(0).coefficients().toArray())
        .containsExactly(separate.coefficients().toArray(), within(1e-12));
    assertThat(stride.onward().hyperparameters().noise())
        .isCloseTo(best.noise(), withinPercentage(2));
    assertThat(likelihood.stride(learning.from(best.with(Parameter.NOISE, 20 * best.noise()))))
        .isEmpty();
  }

  /** Half of the globe has no data, so the coefficients are far from independent. */
  private NormalEquations ofOneHemisphere() {
    Observations data = SphereData.temperatures(6000, random);
    int[] north =
        IntStream.range(0, data.count()).filter(i -> data.points().get(i, 1) > 0).toArray();
    return Sphere.earth().harmonics(14).newSketch().add(data.select(north)).normalEquations();
  }

  private static Search.Likelihood surrogate(NormalEquations equations, Hyperparameters at) {
    SpectralSurrogate surrogate =
        new SpectralSurrogate(Conditioning.of(equations, Mean.CONSTANT, at));
    return values -> surrogate.at(values, Parameter.BASIC);
  }

  @Test
  void theSurrogateTouchesTheLikelihoodAndKnowsItsOwnSlopeElsewhere() {
    NormalEquations equations = ofOneHemisphere();
    MarginalLikelihood exact = MarginalLikelihood.of(equations, Mean.CONSTANT);
    Hyperparameters at = new Hyperparameters(new Matern(1.2, 0.4, 30), 0.3);
    Search.Likelihood surrogate = surrogate(equations, at);
    assertThat(surrogate.at(at).orElseThrow().value()).isCloseTo(exact.at(at), within(1e-8));
    assertThat(surrogate.at(at).orElseThrow().slope().get().gradient())
        .containsExactly(exact.slope(at, Parameter.BASIC).gradient(), within(1e-6));

    Hyperparameters far = new Hyperparameters(new Matern(0.7, 0.9, 11), 0.5);
    double[] gradient = surrogate.at(far).orElseThrow().slope().get().gradient();
    for (Parameter p : Parameter.BASIC) {
      double up = surrogate.at(far.with(p, far.get(p) * Math.exp(1e-5))).orElseThrow().value();
      double down = surrogate.at(far.with(p, far.get(p) * Math.exp(-1e-5))).orElseThrow().value();
      assertThat(gradient[Parameter.BASIC.indexOf(p)])
          .as(p.key())
          .isCloseTo((up - down) / 2e-5, within(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void leapsEndAsHighAsNewtonsStepsEvenIfTheSurrogateMisleads(boolean faithful) {
    NormalEquations equations = ofOneHemisphere();
    NormalEquations other =
        Sphere.earth()
            .harmonics(14)
            .newSketch()
            .add(SphereData.temperatures(300, random))
            .normalEquations();
    MarginalLikelihood exact = MarginalLikelihood.of(equations, Mean.CONSTANT);
    Learning learning = Learning.given(Map.of());
    SpectralSearch start = SpectralSearch.of(equations, Mean.CONSTANT, learning);
    Optimum leapt =
        new Leaps(
                start.search(),
                at -> {
                  Search.Likelihood shape = surrogate(faithful ? equations : other, at);
                  double shift = exact.at(at) - shape.at(at).orElseThrow().value();
                  // The misleading one claims a thousand times its gains.
                  return Optional.of(
                      values ->
                          shape
                              .at(values)
                              .map(
                                  own ->
                                      new Maximizer.Evaluation(
                                          exact.at(at)
                                              + (faithful ? 1 : 1000)
                                                  * (own.value() + shift - exact.at(at)),
                                          0,
                                          own.slope())));
                })
            .run(
                values ->
                    Optional.of(
                        new Maximizer.Evaluation(
                            exact.at(values), 0, () -> exact.slope(values, Parameter.BASIC))),
                start.guess());

    assertThat(leapt.converged()).isTrue();
    assertThat(exact.at(leapt.hyperparameters()))
        .isGreaterThan(exact.at(exact.maximize(learning, Progress.SILENT).hyperparameters()) - 0.3);
  }

  /** Learning starts on the leading quarter of the basis, to which such a field is all noise. */
  @ParameterizedTest
  @CsvSource({"so3, 4, 2, 200", "so3, 5, 2, 60", "so3, 7, 2, 200", "sphere, 28, 15, 1500"})
  void findsAFieldThatTheLeadingFunctionsCannotDraw(String name, int degree, int level, int rows) {
    Space space = name.equals("so3") ? new SpecialOrthogonal(3) : Sphere.earth();
    Integer rank = name.equals("so3") ? 1300 : null;
    Basis basis = space.basis(new Truncation(Truncation.Features.EIGEN, degree, rank, 0));
    double[] weights =
        Arrays.stream(basis.levels())
            .mapToDouble(own -> own == level ? random.nextGaussian() : 0)
            .toArray();
    Points points = space.randomPoints(rows, random);
    double[] field =
        Matrix.tabulate(1, weights.length, (i, j) -> weights[j])
            .times(basis.features(points))
            .toArray();
    double sd = Math.sqrt(Arrays.stream(field).map(value -> value * value).sum() / rows);
    double[] values = Arrays.stream(field).map(f -> f / sd + 0.1 * random.nextGaussian()).toArray();

    Optimum optimum =
        MarginalLikelihood.of(
                basis.newSketch().add(Observations.of(points, values)).normalEquations(),
                Mean.CONSTANT)
            .maximize(Learning.given(Map.of()), Progress.SILENT);

    assertThat(optimum.hyperparameters().noise()).isLessThan(0.03);
  }

  @Property(tries = 40, seed = "1")
  void convergesOnSmallAndOddData(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 200) int rows) {
    Random source = new Random(seed);
    Observations data = SphereData.temperatures(rows, source);
    if (source.nextBoolean()) {
      Arrays.setAll(data.values(), i -> 1e6 * source.nextGaussian());
    }
    NormalEquations equations = Sphere.earth().harmonics(7).newSketch().add(data).normalEquations();
    Optimum optimum =
        MarginalLikelihood.of(equations, Mean.CONSTANT)
            .maximize(Learning.given(Map.of()), Progress.SILENT);
    assertThat(optimum.converged()).as(optimum.toString()).isTrue();
    Prediction prediction =
        Posterior.of(equations, Mean.CONSTANT, optimum.hyperparameters())
            .predictor()
            .predict(data.points());
    assertThat(prediction.mean()[0] + prediction.sd(0)).isFinite();
  }

  @Test
  void keepsWhatIsGiven() {
    NormalEquations equations =
        Sphere.earth()
            .harmonics(7)
            .newSketch()
            .add(SphereData.temperatures(200, random))
            .normalEquations();
    Hyperparameters learnt =
        MarginalLikelihood.of(equations, Mean.CONSTANT)
            .maximize(
                Learning.given(
                    Map.of(Parameter.NU, Double.POSITIVE_INFINITY, Parameter.NOISE, 0.125)),
                Progress.SILENT)
            .hyperparameters();
    assertThat(learnt.kernel().isHeat()).isTrue();
    assertThat(learnt.noise()).isEqualTo(0.125);
  }

  @Test
  void namesConstantValuesAsTheCause() {
    Observations data = Observations.of(Points.of(2, 0, 0, 10, 10, 20, 5), 0.1, 0.1, 0.1);
    MarginalLikelihood likelihood =
        MarginalLikelihood.of(
            Sphere.earth().harmonics(3).newSketch().add(data).normalEquations(), Mean.CONSTANT);
    assertThatThrownBy(() -> likelihood.maximize(Learning.given(Map.of()), Progress.SILENT))
        .hasMessageContaining("Every observation equals 0.1");
  }

  @Test
  void aClimbThatNeverEndsSaysSo() {
    Maximizer.Result result =
        new Maximizer(new double[] {-1e9}, new double[] {1e9})
            .maximize(
                x ->
                    Optional.of(
                        new Maximizer.Evaluation(
                            x[0],
                            0,
                            () ->
                                new GradientAndInformation(new double[] {1}, Matrix.zeros(1, 1)))),
                new double[1])
            .orElseThrow();
    assertThat(result.converged()).isFalse();

    List<String> warnings = new ArrayList<>();
    new Optimum(new Hyperparameters(new Matern(1, 1, 1), 1), 100, false, List.of())
        .report((level, message) -> warnings.add(message));
    assertThat(warnings).singleElement().asString().contains("did not converge");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 60, 300})
  void findsTheSignalInAnyDimension(int dimension) {
    Space cube = Hamming.hypercube(dimension);
    Points points = cube.randomPoints(700, random);
    double[] values = new double[700];
    Arrays.setAll(
        values,
        i ->
            IntStream.range(0, dimension).mapToDouble(k -> (k % 3 - 1) * points.get(i, k)).sum()
                    / Math.sqrt(dimension)
                + 0.01 * random.nextGaussian());
    Basis basis = cube.basis(new Truncation(Truncation.Features.EIGEN, 1, null, 0));
    NormalEquations equations =
        basis.newSketch().add(Observations.of(points, values)).normalEquations();
    assertThat(
            MarginalLikelihood.of(equations, Mean.CONSTANT)
                .maximize(Learning.given(Map.of()), Progress.SILENT)
                .hyperparameters()
                .noise())
        .isCloseTo(1e-4, withinPercentage(30));
  }
}
