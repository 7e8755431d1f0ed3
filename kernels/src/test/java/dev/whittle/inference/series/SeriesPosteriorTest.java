package dev.whittle.inference.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.series.learn.SeriesLearner;
import dev.whittle.inference.series.solve.SeriesFit;
import dev.whittle.inference.series.solve.SeriesPosterior;
import dev.whittle.inference.site.EmbeddedSites;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesPosteriorTest {
  private static final String NONE = "nu=2 lengthscale=3 timescale=2 variance=1e-12 noise=0.5";
  private static final String PASSING = " variance=4 site.variance=1";
  private static final String SLOW =
      " slow.variance=3 slow.lengthscale=6 slow.time.lengthscale=15 slow.site.variance=0.5";
  private static final String LASTING =
      " lasting.variance=9 lasting.lengthscale=2 lasting.site.variance=2";
  private static final String CYCLE =
      " cycle1.variance=6 cycle1.lengthscale=4 cycle1.time.lengthscale=2 cycle1.site.variance=1";
  private static final String SUM = PASSING + SLOW + LASTING + CYCLE;
  private static final Hyperparameters ALL = SeriesData.values(NONE + SUM);

  private final Random random = new Random(1);

  /** Asserts each mean to within a share of its sd, and each sd to within some factors. */
  private static void assertNear(
      Matrix actual, Prediction expected, double ofMean, double least, double most) {
    assertThat(
            IntStream.range(0, actual.rows())
                .mapToDouble(i -> Math.abs(actual.get(i, 0) - expected.mean()[i]) / expected.sd(i))
                .max()
                .orElseThrow())
        .isLessThan(ofMean);
    DoubleSummaryStatistics ratios =
        IntStream.range(0, actual.rows())
            .mapToDouble(i -> Math.sqrt(actual.get(i, 1)) / expected.sd(i))
            .summaryStatistics();
    assertThat(ratios.getAverage()).isBetween(0.95, 1.05);
    assertThat(List.of(ratios.getMin(), ratios.getMax()))
        .allSatisfy(ratio -> assertThat(ratio).isBetween(least, most));
  }

  @ParameterizedTest
  @ValueSource(strings = {PASSING, SLOW, LASTING, CYCLE, SUM})
  void eachPartAndTheirSumEqualADenseGpAtIrregularTimes(String parts) {
    Hyperparameters values = SeriesData.values(NONE + parts);
    Observations data =
        SeriesData.observe(
            values, SeriesData.panel(random.doubles(40, 0, 50).toArray(), random), 1);
    Points targets = SeriesData.targets(50, 60, random);
    assertNear(
        SeriesData.posterior(SeriesSketch.of(data), values).predict(targets),
        SeriesData.dense(SeriesData.kernel(values), values.noise(), data, targets),
        2e-6,
        0.999,
        1.001);
  }

  /**
   * Here there are too many cells for one factor, so the means are those of the solve, and the sds
   * are local. Those are loosest for a cycle under white noise, where every cell counts alike.
   */
  @ParameterizedTest
  @ValueSource(strings = {PASSING, SLOW, LASTING, CYCLE, SUM})
  void andStayCloseToItWithMoreCells(String parts) {
    Hyperparameters values = SeriesData.values(NONE + parts);
    Observations data =
        SeriesData.observe(values, SeriesData.panel(SeriesData.steps(0, 130), random), 2);
    Points targets = SeriesData.targets(130, 100, random);
    assertThat(data.count()).isGreaterThan(2500);
    assertNear(
        SeriesData.posterior(SeriesSketch.of(data), values).predict(targets),
        SeriesData.dense(SeriesData.kernel(values), values.noise(), data, targets),
        2e-6,
        0.97,
        parts.equals(CYCLE) ? 1.25 : 1.07);
  }

  @Test
  void hasReplicatesCovariatesWeightsAndRepeatsAsADenseGpDoes() {
    Points points =
        new Points(
            4,
            IntStream.range(0, 150)
                .boxed()
                .flatMapToDouble(
                    k -> {
                      double time = random.nextInt(3);
                      return DoubleStream.of(
                          random.nextInt(12), random.nextInt(4), time, time + k % 2);
                    })
                .toArray());
    Observations data =
        SeriesData.observe(ALL, points, 3)
            .withWeights(random.doubles(150, 0.2, 5).toArray())
            .withCovariates(random.doubles(150).toArray());
    Points targets = SeriesData.targets(3, 14, random);
    double[] covariate = random.doubles(14).toArray();
    DenseGp dense = new DenseGp(SeriesData.kernel(ALL), ALL.noise(), Mean.CONSTANT, data);

    SeriesSketch halves =
        SeriesSketch.of(data.slice(0, 70)).plus(SeriesSketch.of(data.slice(70, 150)));
    SeriesFit fit = SeriesData.fit(SeriesData.SITES, halves, ALL, null, OptionalDouble.empty());

    assertThat(halves.series().count()).isLessThan(150);
    Matrix predicted = fit.posterior().predict(targets, covariate);
    dense.assertMatches(
        new Prediction(predicted.columnToArray(0), predicted.columnToArray(1)),
        1e-4,
        targets,
        covariate);
    dense.assertCovariance(
        fit.posterior().covariance(targets, covariate), 1e-4, targets, covariate);
    dense.assertDraws(
        fit.posterior().sample(600, 5, Crew.LOCAL).at(targets, covariate), targets, covariate);
    assertThat(fit.logMarginalLikelihood())
        .isCloseTo(dense.logMarginalLikelihood(), within(0.1 * data.count()));
  }

  @Test
  void aDrawIsOneFunctionHoweverItsTargetsAreCut() {
    Observations data =
        SeriesData.observe(ALL, SeriesData.panel(SeriesData.steps(0, 8), random), 4);
    Draws draws = SeriesData.posterior(SeriesSketch.of(data), ALL).sample(2, 1, Crew.LOCAL);
    Points targets = SeriesData.targets(8, 20, random);
    assertThat(draws.at(targets.select(17, 3)).toArray())
        .containsExactly(draws.at(targets).selectRows(new int[] {17, 3}).toArray(), within(1e-9));
  }

  @Test
  void withTooFewStepsEachMeanErrsOnlyAsMuchAsItsSdAdmits() {
    Points points =
        new Points(
            4,
            random
                .doubles(2600, 0, 100)
                .flatMap(time -> DoubleStream.of(random.nextInt(SeriesData.NODES), 0, time, time))
                .toArray());
    Hyperparameters values = SeriesData.values(NONE + PASSING + LASTING);
    Observations data = SeriesData.observe(values, points, 5);
    Points targets = SeriesData.targets(100, 100, random);
    Prediction dense = SeriesData.dense(SeriesData.kernel(values), values.noise(), data, targets);

    SeriesPosterior coarse =
        SeriesData.fit(SeriesData.SITES, SeriesSketch.of(data), values, 50, OptionalDouble.empty())
            .posterior();

    assertThat(coarse.steps().count()).isBetween(40, 50);
    assertThat(coarse.steps().suffice(coarse.kernel())).isFalse();
    Matrix predicted = coarse.predict(targets);
    for (int i = 0; i < targets.count(); i++) {
      assertThat(Math.sqrt(predicted.get(i, 1)) / dense.sd(i)).isBetween(0.97, 1.15);
      double admitted = Math.sqrt(Math.abs(predicted.get(i, 1) - dense.variance()[i]));
      assertThat(predicted.get(i, 0))
          .isCloseTo(dense.mean()[i], within(4 * admitted + 0.05 * dense.sd(i)));
    }
  }

  @Test
  void onTheSphereItIsCloseToADenseGpInAndBeyondAGap() {
    Hyperparameters values =
        SeriesData.values(
            "nu=1.5 lengthscale=0.1 variance=1 timescale=3 noise=0.01 lasting.variance=9"
                + " lasting.lengthscale=0.3");
    BiFunction<Points, Points, Matrix> kernel =
        (x, y) ->
            Matrix.tabulate(
                x.count(),
                y.count(),
                (i, j) -> {
                  double chord = chord(x, i, y, j) * Math.sqrt(3);
                  return Math.exp(-Math.abs(x.get(i, 3) - y.get(j, 3)) / 3)
                          * (1 + chord / 0.1)
                          * Math.exp(-chord / 0.1)
                      + 9 * (1 + chord / 0.3) * Math.exp(-chord / 0.3);
                });
    DoubleStream.Builder grid = DoubleStream.builder();
    for (int k = 0; k < 18 * 18 * 9; k++) {
      int lon = k % 18;
      int lat = k / 18 % 18;
      int time = k / 324;
      if (time < 3 || Math.hypot(lon - 9, lat - 9) > 4) {
        grid.add(lon).add(lat).add(0).add(time).add(time);
      }
    }
    Points points = new Points(5, grid.build().toArray());
    Matrix truth = Matrix.tabulate(points.count(), 1, (i, k) -> random.nextGaussian());
    Matrix covariance = kernel.apply(points, points);
    IntStream.range(0, points.count()).forEach(i -> covariance.add(i, i, values.noise()));
    UpperTriangle.cholesky(covariance).multiplyTransposed(truth);
    Observations data = Observations.of(points, truth.toArray());
    Points targets =
        new Points(
            5,
            random
                .doubles(80, 0, 12)
                .flatMap(
                    time ->
                        DoubleStream.of(
                            random.nextDouble(-6, 20), random.nextDouble(4, 14), 0, time, time))
                .toArray());

    SeriesPosterior posterior =
        SeriesData.fit(
                new EmbeddedSites(Sphere.earth().embedding().orElseThrow()),
                SeriesSketch.of(data),
                values,
                null,
                OptionalDouble.empty())
            .posterior();

    assertNear(
        posterior.predict(targets),
        SeriesData.dense(kernel, values.noise(), data, targets),
        0.4,
        0.97,
        1.3);
  }

  private static double chord(Points x, int i, Points y, int j) {
    double a = Math.toRadians(x.get(i, 1));
    double b = Math.toRadians(y.get(j, 1));
    return 2
        * Math.sqrt(
            Math.pow(Math.sin((a - b) / 2), 2)
                + Math.cos(a)
                    * Math.cos(b)
                    * Math.pow(Math.sin(Math.toRadians(x.get(i, 0) - y.get(j, 0)) / 2), 2));
  }

  @Test
  void aModelThatMovesForwardStopsGrowingAndStillForecastsAsAWholeFitDoes() {
    Observations data =
        SeriesData.observe(ALL, SeriesData.panel(SeriesData.steps(0, 720), random), 6);
    int batch = data.count() / 12;
    SeriesSketch first = SeriesSketch.of(data.slice(0, batch));
    SeriesSketch moving =
        first.with(Archive.of(first.series(), SeriesKernel.of(ALL, List.of(SeriesData.PERIOD))));
    for (int k = 1; k < 12; k++) {
      SeriesSketch next =
          SeriesSketch.of(data.slice(k * batch, k == 11 ? data.count() : (k + 1) * batch));
      moving = moving.withRoomFor(next).plus(next);
      assertThat(moving.series().count()).isLessThan(3 * batch);
    }
    Points ahead =
        new Points(
            4,
            random
                .doubles(60, 715, 800)
                .flatMap(time -> DoubleStream.of(random.nextInt(SeriesData.NODES), 0, time, time))
                .toArray());
    Matrix whole = SeriesData.posterior(SeriesSketch.of(data), ALL).predict(ahead);
    Matrix recent =
        SeriesData.posterior(SeriesSketch.of(data.slice(10 * batch, data.count())), ALL)
            .predict(ahead);

    Matrix folded = SeriesData.posterior(moving, ALL).predict(ahead);

    assertThat(moving.totals().rows()).isEqualTo(data.count());
    assertNear(
        folded, new Prediction(whole.columnToArray(0), whole.columnToArray(1)), 0.3, 0.93, 1.05);
    assertThat(MathArrays.distance(folded.columnToArray(0), whole.columnToArray(0)))
        .isLessThan(MathArrays.distance(recent.columnToArray(0), whole.columnToArray(0)) / 3);
  }

  @Test
  void aLivelySiteGetsAWiderIntervalAndEqualSitesDoNot() {
    Hyperparameters values = SeriesData.values(NONE + " site.variance=4 lasting.variance=9");
    Observations even =
        SeriesData.observe(values, SeriesData.panel(SeriesData.steps(0, 200), random), 7);
    double[] scaled =
        IntStream.range(0, even.count())
            .mapToDouble(
                i ->
                    even.points().get(i, 0) % 2 == 0
                        ? 3 * even.values()[i] - 100
                        : even.values()[i])
            .toArray();
    Points targets = Points.of(4, 2, 0, 205, 205, 3, 0, 205, 205);

    Matrix same =
        SeriesData.fit(SeriesData.SITES, SeriesSketch.of(even), values, null, OptionalDouble.of(0))
            .posterior()
            .predict(targets);
    Matrix mixed =
        SeriesData.fit(
                SeriesData.SITES,
                SeriesSketch.of(Observations.of(even.points(), scaled)),
                values,
                null,
                OptionalDouble.of(0))
            .posterior()
            .predict(targets);

    assertThat(same.columnToArray(2)).containsOnly(1);
    assertThat(Math.sqrt(mixed.get(0, 1) / mixed.get(1, 1))).isBetween(2.0, 4.0);
  }

  @Test
  void learningFindsTheKernelAndOnlyACycleThatIsThere() {
    Hyperparameters truth = SeriesData.values(NONE + " variance=4 timescale=3" + LASTING + CYCLE);
    SeriesSketch sketch =
        SeriesSketch.of(
            SeriesData.observe(truth, SeriesData.panel(SeriesData.steps(0, 150), random), 8));
    SeriesLearner learner =
        new SeriesLearner(
            SeriesData.SITES,
            List.of(sketch),
            Mean.CONSTANT,
            Learning.given(Map.of(Parameter.NU, 2.0)),
            Progress.SILENT);

    SeriesLearner.Learnt plain = learner.roughly(List.of(), Optional.empty());
    SeriesLearner.Learnt right =
        learner.roughly(List.of(SeriesData.PERIOD), Optional.of(plain.values()));
    SeriesLearner.Learnt wrong =
        learner.roughly(List.of(SeriesData.PERIOD, 17.0), Optional.of(right.values()));

    assertThat(right.beats(plain)).isTrue();
    assertThat(wrong.beats(right)).isFalse();
    SeriesKernel learnt = SeriesKernel.of(right.values(), List.of(SeriesData.PERIOD));
    SeriesKernel known = SeriesKernel.of(truth, List.of(SeriesData.PERIOD));
    for (double lag : new double[] {1, 3, 30}) {
      assertThat((learnt.lossOver(lag) + learnt.noise()) / (known.lossOver(lag) + known.noise()))
          .isBetween(0.7, 1.4);
    }
    assertThat(learnt.cycles().get(0).scale()).isBetween(1.2, 3.3);
  }
}
