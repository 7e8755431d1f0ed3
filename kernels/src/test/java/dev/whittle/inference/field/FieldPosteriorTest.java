package dev.whittle.inference.field;

import static dev.whittle.inference.field.FieldData.SPHERE;
import static dev.whittle.inference.field.FieldData.fit;
import static dev.whittle.inference.field.FieldData.grid;
import static dev.whittle.inference.field.FieldData.predict;
import static dev.whittle.inference.field.FieldData.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.local.CellSketch;
import dev.whittle.inference.local.LocalLearner;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Barrier;
import dev.whittle.space.Embedding;
import dev.whittle.space.Levels;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.LandMask;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedEmbedding;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldPosteriorTest {
  private final Random random = new Random(1);

  @Test
  void equalsADenseGpWhenEveryCellIsANeighbour() {
    Hyperparameters values = new Hyperparameters(new Matern(2.5, 0.7, 4), 0.1);
    Observations data = SphereData.temperatures(40, random);
    Points targets = SphereData.awkwardPoints(14, random);
    Levels levels = Sphere.earth().levels(800);
    DenseGp dense =
        new DenseGp((x, y) -> values.kernel().matrix(levels, x, y), 0.1, Mean.CONSTANT, data);

    FieldFit fit = fit(SPHERE, data, values);

    dense.assertMatches(predict(fit.posterior(), targets), 1e-5, targets);
    assertThat(fit.logMarginalLikelihood()).isCloseTo(dense.logMarginalLikelihood(), within(1e-4));
    dense.assertDraws(fit.posterior().sample(1000, 7).at(targets), targets);
  }

  @Test
  void hasCovariatesAndTimeAsADenseGpDoes() {
    Hyperparameters values =
        new Hyperparameters(new Matern(0.5, 0.9, 4), 0.1).with(Parameter.TIMESCALE, 3);
    Embedding timed = new TimedEmbedding(SPHERE, new Period(100, 110));
    Observations data =
        Observations.of(timedPoints(35), random.doubles(35).toArray())
            .withCovariates(random.doubles(35, 5, 6).toArray());
    Points targets = timedPoints(6);
    double[] covariate = random.doubles(6, 5, 6).toArray();
    BiFunction<Points, Points, Matrix> kernel =
        (x, y) -> {
          Points a = timed.embed(x);
          Points b = timed.embed(y);
          return Matrix.tabulate(
              x.count(),
              y.count(),
              (i, j) ->
                  4
                      * Math.exp(
                          -Math.sqrt(
                              IntStream.range(0, 4)
                                  .mapToDouble(
                                      k ->
                                          Math.pow(
                                              (a.get(i, k) - b.get(j, k)) / (k < 3 ? 0.9 : 3), 2))
                                  .sum())));
        };
    FieldPosterior posterior = fit(timed, data, values).posterior();
    DenseGp dense = new DenseGp(kernel, 0.1, Mean.CONSTANT, data);
    dense.assertMatches(predict(posterior, targets, covariate), 1e-5, targets, covariate);
    dense.assertDraws(posterior.sample(600, 7).at(targets, covariate), targets, covariate);
  }

  private Points timedPoints(int count) {
    return Points.of(
        3,
        IntStream.range(0, 3 * count)
            .mapToDouble(k -> k % 3 == 2 ? random.nextDouble(100, 110) : random.nextDouble(-80, 80))
            .toArray());
  }

  /** The oracle is the reduced-rank model at a degree beyond which this kernel has nothing left. */
  @Test
  void isWithinTwoPercentOfTheExactModelOnThousandsOfPoints() {
    Hyperparameters values = new Hyperparameters(new Matern(3.5, 0.5, 1), 0.05);
    Observations data = simulate(values, SphereData.awkwardPoints(3000, random), random);
    Points targets = SphereData.awkwardPoints(100, random);
    Prediction exact =
        Posterior.of(
                Sphere.earth().harmonics(40).newSketch().add(data).normalEquations(),
                Mean.CONSTANT,
                values)
            .predictor()
            .predict(targets);
    FieldPosterior posterior = fit(SPHERE, data, values).posterior();
    Prediction local = predict(posterior, targets);
    assertThat(posterior.plan().neighbours()).isLessThan(100);
    assertThat(local.mean()).containsExactly(exact.mean(), within(0.02));
    for (int i = 0; i < targets.count(); i++) {
      assertThat(local.sd(i)).isCloseTo(exact.sd(i), within(0.02));
    }
  }

  /** Far from the data each neighbour carries much weight, so a hard choice of them would show. */
  @Test
  void theMapHasNoStepsOutsideTheData() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.3, 1), 0.001);
    Points points = Points.of(2, random.doubles(4000, 0, 20).toArray());
    FieldPosterior posterior = fit(SPHERE, simulate(values, points, random), values).posterior();
    Prediction along =
        predict(
            posterior,
            Points.of(
                2,
                IntStream.range(0, 6000)
                    .mapToDouble(k -> k % 2 == 0 ? 21 + k / 300.0 : 10)
                    .toArray()));
    for (int i = 1; i + 1 < 3000; i++) {
      assertThat(along.mean()[i])
          .isCloseTo((along.mean()[i - 1] + along.mean()[i + 1]) / 2, within(0.015 * along.sd(i)));
    }
  }

  @Test
  void intervalsWidenWhereTheFieldIsLively() {
    Points points = Sphere.earth().randomPoints(4000, random);
    Observations all = simulate(new Hyperparameters(new Matern(0.7, 0.3, 1), 0.01), points, random);
    Arrays.setAll(
        all.values(),
        i -> (all.values()[i] - 290) * Math.exp(1.5 * Math.sin(Math.toRadians(points.get(i, 0)))));
    Observations train = all.slice(0, 2500);
    Observations test = all.slice(2500, 4000);
    double[] scores = new double[2];
    for (int varying = 0; varying < 2; varying++) {
      Hyperparameters values =
          LocalLearner.learn(
                  SPHERE,
                  List.of(new CellSketch(SPHERE, 10_000).add(train)),
                  new LocalLearner.Options(
                      Learning.given(Map.of()), Mean.CONSTANT, varying == 0, null),
                  Progress.SILENT)
              .hyperparameters();
      Matrix results =
          fit(
                  SPHERE,
                  train,
                  values,
                  varying == 0 ? OptionalDouble.empty() : OptionalDouble.of(0),
                  null)
              .posterior()
              .predict(test.points());
      double covered = 0;
      for (int i = 0; i < test.count(); i++) {
        double variance = results.get(i, 1) + results.get(i, 2) * values.noise();
        double z = Math.pow(test.values()[i] - results.get(i, 0), 2) / variance;
        scores[varying] += (z + Math.log(variance)) / 2 / test.count();
        covered += z < 3.84 ? 1.0 / test.count() : 0;
      }
      assertThat(covered).isBetween(varying == 0 ? 0.85 : 0.93, 0.975);
    }
    assertThat(scores[1]).isLessThan(scores[0] - 0.3);
  }

  @Test
  void calmDataDoNotUndercutAGivenVariance() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.3, 1), 0.1);
    Observations data =
        Observations.of(
            Sphere.earth().randomPoints(300, random), random.doubles(300, 20, 20.001).toArray());
    Points targets = Sphere.earth().randomPoints(50, random);
    assertThat(
            predict(fit(SPHERE, data, values, OptionalDouble.of(1), null).posterior(), targets)
                .variance())
        .containsExactly(
            predict(fit(SPHERE, data, values).posterior(), targets).variance(), within(1e-6));
  }

  @Test
  void littleCrossesABarrier() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.1, 4), 0.01);
    Barrier isthmus =
        LandMask.of(
            1800,
            (longitude, latitude) -> Math.abs(longitude - 5) > 0.2 || Math.abs(latitude) > 60);
    Points points = grid(41, 0.25, (longitude, latitude) -> longitude < 3 || longitude > 5.3);
    Points shore = Points.of(2, 4.7, 5);
    double[] eastWarm =
        IntStream.range(0, points.count()).mapToDouble(i -> points.get(i, 0) > 5 ? 3 : 0).toArray();
    Observations data = Observations.of(points, eastWarm);
    assertThat(predict(fit(SPHERE, data, values).posterior(), shore).mean()[0]).isGreaterThan(2);
    assertThat(
            predict(fit(SPHERE, data, values, OptionalDouble.empty(), isthmus).posterior(), shore)
                .mean()[0])
        .isCloseTo(0, within(0.3));
  }

  @Test
  void islandsAndLagoonsCostNoAccuracy() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.2, 4), 0.001);
    // Islets a degree apart, and east of them a shore with a closed lagoon.
    Barrier coast =
        LandMask.of(
            1800,
            (longitude, latitude) ->
                longitude > 9
                    ? Math.hypot(longitude - 9.5, latitude - 5) < 0.2
                    : Math.hypot(longitude - Math.rint(longitude), latitude - Math.rint(latitude))
                        > 0.2);
    Observations data = simulate(values, grid(18, 0.5, (x, y) -> x % 1 != 0), random);
    Points targets = Points.of(2, 9.5, 5, 3.25, 3, 6, 7.25, 1.75, 1);
    assertThat(
            predict(fit(SPHERE, data, values, OptionalDouble.empty(), coast).posterior(), targets)
                .mean())
        .containsExactly(
            predict(fit(SPHERE, data, values).posterior(), targets).mean(), within(0.02));
  }

  @Test
  void aLagoonWithKnotsAndNoDataIsKnownAsWellAsWithoutABarrier() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.2, 4), 0.001);
    Barrier ring = LandMask.of(1800, (x, y) -> Math.abs(Math.hypot(x - 5, y - 5) - 0.9) > 0.4);
    Observations data =
        simulate(values, grid(41, 0.25, (x, y) -> Math.hypot(x - 5, y - 5) > 1.4), random);
    Points centre = Points.of(2, 5, 5);
    Prediction open = predict(fit(SPHERE, data, values).posterior(), centre);
    Prediction closed =
        predict(fit(SPHERE, data, values, OptionalDouble.empty(), ring).posterior(), centre);
    assertThat(closed.sd(0)).isLessThan(2 * open.sd(0));
    assertThat(closed.mean()[0]).isCloseTo(open.mean()[0], within(2 * open.sd(0)));
  }

  @Test
  void aRowOnLandTellsTheSeaBesideItOnlyWhatItsDistanceAllows() {
    Hyperparameters values = new Hyperparameters(new Matern(0.5, 0.05, 4), 1e-8);
    Barrier east = LandMask.of(1800, (x, y) -> x < 5);
    Observations data = Observations.of(Points.of(2, 5.3, 5.05, 3, 3), new double[] {1, 2});
    Points shore = Points.of(2, 4.975, 5.05);
    assertThat(
            predict(fit(SPHERE, data, values, OptionalDouble.empty(), east).posterior(), shore)
                .sd(0))
        .isCloseTo(predict(fit(SPHERE, data, values).posterior(), shore).sd(0), within(1e-6));
  }
}
