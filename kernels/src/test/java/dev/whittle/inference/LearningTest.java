package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Basis;
import dev.whittle.space.NormalEquations;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.Sketch;
import dev.whittle.space.Sketcher;
import dev.whittle.space.sphere.Sphere;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LearningTest {
  private static final Basis BASIS = Sphere.earth().harmonics(12);
  private static final Hyperparameters VALUES = new Hyperparameters(new Matern(1.5, 0.6, 2), 0.1);

  private static Observations data(int count, long seed) {
    Random random = new Random(seed);
    Points points = Sphere.earth().randomPoints(count, random);
    double[] field = Draws.prior(BASIS, VALUES, Trend.constant(3), 1, seed).at(points).toArray();
    return Observations.of(
        points, Arrays.stream(field).map(f -> f + 0.3 * random.nextGaussian()).toArray());
  }

  private static DenseGp dense(Observations data, Hyperparameters values) {
    return new DenseGp(
        (x, y) -> values.kernel().matrix(Sphere.earth().levels(13), x, y),
        values.noise(),
        Mean.CONSTANT,
        data);
  }

  @Test
  void fieldsThatShareAKernelUnderAPriorReachTheModeOfTheDensePosterior() {
    List<Observations> fields = List.of(data(25, 1), data(70, 2));
    Learning learning =
        Learning.given(Map.of(Parameter.NU, 1.5, Parameter.NOISE, 0.1, Parameter.VARIANCE, 2.0))
            .withPriors(Map.of(Parameter.LENGTHSCALE, new Hyperprior(0.2, 0.15)));
    ToDoubleFunction<Double> posterior =
        length ->
            fields.stream()
                    .mapToDouble(
                        data ->
                            dense(data, VALUES.with(Parameter.LENGTHSCALE, length))
                                .logMarginalLikelihood())
                    .sum()
                - Math.pow(Math.log(length / 0.2) / 0.15, 2) / 2;
    double best =
        Stream.iterate(0.2, length -> 1.04 * length)
            .limit(30)
            .max(Comparator.comparingDouble(posterior))
            .orElseThrow();

    List<NormalEquations> equations =
        fields.stream().map(data -> BASIS.newSketch().add(data).normalEquations()).toList();
    Optimum found =
        MarginalLikelihood.of(equations, Mean.CONSTANT).maximize(learning, Progress.SILENT);
    assertThat(best).isBetween(0.25, 0.55);
    assertThat(found.hyperparameters().kernel().lengthscale()).isCloseTo(best, withinPercentage(4));
  }

  /** Up to 50 rows take the low-rank root, unless the noise is tiny. */
  @Property(tries = 15)
  void fewRowsAndManyGiveTheDensePosterior(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 70) int count,
      @ForAll @IntRange(max = 5) int digits) {
    Observations data = data(count, seed);
    Hyperparameters values = VALUES.with(Parameter.NOISE, Math.pow(10, -digits));
    NormalEquations equations =
        new Sketch(BASIS, Sketcher.general(BASIS)).add(data).normalEquations();
    DenseGp exact = dense(data, values);
    Points targets = Sphere.earth().randomPoints(5, new Random(seed + 1));

    Posterior posterior = Posterior.of(equations, Mean.CONSTANT, values);
    assertThat(posterior.logMarginalLikelihood())
        .isCloseTo(exact.logMarginalLikelihood(), within(1e-4));
    exact.assertMatches(posterior.predictor().predict(targets), 1e-5, targets);
    exact.assertCovariance(
        Posterior.covariance(equations, Mean.CONSTANT, values, targets), 1e-5, targets);
    List<Parameter> one = List.of(Parameter.LENGTHSCALE);
    double rise =
        dense(data, values.moved(one, new double[] {1e-4})).logMarginalLikelihood()
            - dense(data, values.moved(one, new double[] {-1e-4})).logMarginalLikelihood();
    assertThat(MarginalLikelihood.of(equations, Mean.CONSTANT).slope(values, one).gradient()[0])
        .isCloseTo(rise / 2e-4, within(1e-3 * (1 + Math.abs(rise / 2e-4))));
  }
}
