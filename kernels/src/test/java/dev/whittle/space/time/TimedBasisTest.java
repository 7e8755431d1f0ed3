package dev.whittle.space.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.Trend;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimedBasisTest {
  private final Random random = new Random(1);
  private final Basis basis = new TimedBasis(Sphere.earth().harmonics(3), new Period(100, 108), 6);

  private Points points(int count) {
    return Points.of(
        3,
        IntStream.range(0, 3 * count)
            .mapToDouble(k -> k % 3 == 2 ? random.nextDouble(100, 108) : random.nextDouble(-90, 90))
            .toArray());
  }

  /** The double series, written out: the cosines' interval is from 99 to 109. */
  private static Matrix kernel(Points x, Points y) {
    Levels degrees = Sphere.earth().levels(4);
    double[] legendre = new double[4];
    return Matrix.tabulate(
        x.count(),
        y.count(),
        (i, j) -> {
          degrees.correlations(Period.places(x), i, Period.places(y), j, legendre);
          double sum = 0;
          double total = 0;
          for (int l = 0; l < 4; l++) {
            for (int a = 0; a < 6; a++) {
              double omega = Math.PI * a / 10;
              double weight =
                  (2 * l + 1) * Math.pow(3 + 0.25 * l * (l + 1) + 4 * omega * omega, -1.5 - 1.5);
              sum +=
                  weight
                      * legendre[l]
                      * (a == 0 ? 1 : 2)
                      * Math.cos(omega * (x.get(i, 2) - 99))
                      * Math.cos(omega * (y.get(j, 2) - 99));
              total += weight;
            }
          }
          return 4 * sum / total;
        });
  }

  @Test
  void equalsADenseGp() {
    Hyperparameters values =
        new Hyperparameters(new Matern(1.5, 0.5, 4), 0.1).with(Parameter.TIMESCALE, 2);
    Observations data =
        Observations.of(points(120), random.doubles(120, 280, 284).toArray())
            .withWeights(random.doubles(120, 1, 3).toArray());
    Points targets = points(10);
    Posterior posterior =
        Posterior.of(basis.newSketch().add(data).normalEquations(), Mean.CONSTANT, values);
    DenseGp dense = new DenseGp(TimedBasisTest::kernel, 0.1, Mean.CONSTANT, data);
    dense.assertMatches(posterior.predictor().predict(targets), 1e-6, targets);
    assertThat(posterior.logMarginalLikelihood())
        .isCloseTo(dense.logMarginalLikelihood(), withinPercentage(1e-6));
  }

  @Test
  void learnsTheTimeScale() {
    Basis larger = new TimedBasis(Sphere.earth().harmonics(7), new Period(100, 108), 10);
    Hyperparameters truth =
        new Hyperparameters(new Matern(1.5, 0.5, 4), 0.01).with(Parameter.TIMESCALE, 2);
    Points points = points(6000);
    Arrays.setAll(points.coordinates(), k -> points.coordinates()[k] * (k % 3 == 0 ? 2 : 1));
    double[] values = Draws.prior(larger, truth, Trend.constant(5), 1, 2).at(points).toArray();
    Arrays.setAll(values, i -> values[i] + 0.1 * random.nextGaussian());
    Optimum optimum =
        MarginalLikelihood.of(
                larger.newSketch().add(Observations.of(points, values)).normalEquations(),
                Mean.CONSTANT)
            .maximize(Learning.given(Map.of()), Progress.SILENT);
    assertThat(optimum.converged()).isTrue();
    assertThat(optimum.hyperparameters().get(Parameter.TIMESCALE))
        .isCloseTo(2, withinPercentage(30));
  }
}
