package dev.whittle.inference.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.inference.DenseGp;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.inference.Prediction;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.Levels;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedEmbedding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalStageTest {
  private static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();

  private final Random random = new Random(1);

  private static Map<Parameter, Double> all(Hyperparameters values) {
    return values.parameters().stream().collect(Collectors.toMap(p -> p, values::get));
  }

  private static LocalLearner.Fit fit(
      Embedding embedding,
      Observations data,
      Map<Parameter, Double> given,
      boolean stationary,
      Integer neighbours) {
    return LocalLearner.fit(
            embedding,
            List.of(new CellSketch(embedding, 1_000_000).add(data)),
            new LocalLearner.Options(Learning.given(given), Mean.CONSTANT, stationary, neighbours),
            Progress.SILENT)
        .get(0);
  }

  private static Prediction predict(
      LocalPosterior posterior, Points targets, double[]... covariates) {
    Matrix results = posterior.kriging().predict(posterior.whole(), targets, covariates);
    return new Prediction(results.columnToArray(0), results.columnToArray(1));
  }

  private Observations simulate(Embedding embedding, Hyperparameters values, Points points) {
    double[] field = PriorWaves.of(embedding, values, 1, 3).at(points).toArray();
    Arrays.setAll(field, i -> 290 + field[i] + Math.sqrt(values.noise()) * random.nextGaussian());
    return Observations.of(points, field);
  }

  @Test
  void equalsADenseGpWhenEveryCellIsANeighbour() {
    Hyperparameters values = new Hyperparameters(new Matern(2.5, 0.7, 4), 0.1);
    Observations data = SphereData.temperatures(40, random);
    Points targets = SphereData.awkwardPoints(14, random);
    Levels levels = Sphere.earth().levels(800);
    DenseGp dense =
        new DenseGp((x, y) -> values.kernel().matrix(levels, x, y), 0.1, Mean.CONSTANT, data);

    LocalLearner.Fit fit = fit(SPHERE, data, all(values), true, null);

    dense.assertMatches(predict(fit.posterior(), targets), 1e-5, targets);
    assertThat(fit.logMarginalLikelihood()).isCloseTo(dense.logMarginalLikelihood(), within(1e-4));
    dense.assertDraws(
        fit.posterior().kriging().sample(fit.posterior().whole(), 1000, 7).at(targets), targets);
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
    LocalPosterior posterior = fit(timed, data, all(values), true, null).posterior();
    DenseGp dense = new DenseGp(kernel, 0.1, Mean.CONSTANT, data);
    dense.assertMatches(predict(posterior, targets, covariate), 1e-5, targets, covariate);
    dense.assertDraws(
        posterior.kriging().sample(posterior.whole(), 600, 7).at(targets, covariate),
        targets,
        covariate);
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
    Observations data = simulate(SPHERE, values, SphereData.awkwardPoints(3000, random));
    Points targets = SphereData.awkwardPoints(100, random);
    Prediction exact =
        Posterior.of(
                Sphere.earth().harmonics(40).newSketch().add(data).normalEquations(),
                Mean.CONSTANT,
                values)
            .predictor()
            .predict(targets);
    LocalPosterior posterior = fit(SPHERE, data, all(values), true, null).posterior();
    Prediction local = predict(posterior, targets);
    assertThat(posterior.neighbours()).isLessThan(1500);
    assertThat(local.mean()).containsExactly(exact.mean(), within(0.02));
    for (int i = 0; i < targets.count(); i++) {
      assertThat(local.sd(i)).isCloseTo(exact.sd(i), within(0.02));
    }
  }

  @Test
  void tilesLeaveNoSeam() {
    Hyperparameters values = new Hyperparameters(new Matern(1, 0.3, 1), 0.05);
    Points points = SphereData.awkwardPoints(8000, random);
    // A wide gap, so that far neighbours matter too.
    Arrays.setAll(
        points.coordinates(),
        k -> k % 2 == 0 && k > 30 ? points.coordinates()[k] * 0.7 : points.coordinates()[k]);
    LocalPosterior posterior =
        fit(SPHERE, simulate(SPHERE, values, points), all(values), false, 24).posterior();
    List<Tile> tiles = new ArrayList<>();
    Tiling tiling = posterior.tile(500, tiles::add);
    Kriging.TileSource tiled = (ambient, point) -> tiles.get(tiling.tileOf(ambient, point));
    Points targets = SphereData.awkwardPoints(500, random);

    assertThat(tiles).hasSize(16).allMatch(tile -> tile.cells().count() < 5000);
    Kriging kriging = posterior.kriging();
    assertThat(kriging.predict(tiled, targets).toArray())
        .containsExactly(kriging.predict(posterior.whole(), targets).toArray());
    assertThat(kriging.sample(tiled, 2, 1).at(targets).toArray())
        .containsExactly(kriging.sample(posterior.whole(), 2, 1).at(targets).toArray());
  }

  /** Far from the data each neighbour carries much weight, so a hard choice of them would show. */
  @Test
  void theMapHasNoStepsOutsideTheData() {
    Hyperparameters values = new Hyperparameters(new Matern(1.5, 0.3, 1), 0.001);
    Points points = Points.of(2, random.doubles(4000, 0, 20).toArray());
    LocalPosterior posterior =
        fit(SPHERE, simulate(SPHERE, values, points), all(values), true, 64).posterior();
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
  void gradientEqualsFiniteDifferences() {
    Hyperparameters values =
        new Hyperparameters(new Matern(0.8, 0.2, 1), 0.1)
            .with(
                Map.of(
                    LocalKernel.LARGE_NU,
                    1.5,
                    LocalKernel.LARGE_VARIANCE,
                    3.0,
                    LocalKernel.lengthscale("large", ""),
                    1.0,
                    LocalKernel.lengthscale("", "north"),
                    0.1));
    CellSketch sketch = new CellSketch(SPHERE, 150).add(SphereData.temperatures(400, random));
    CellTable cells = sketch.cells();
    LocalKernel kernel = LocalKernel.of(SPHERE, values);
    CellTree tree = CellTree.measuring(cells, kernel.metric());
    VecchiaLikelihood likelihood =
        new VecchiaLikelihood(
            cells,
            sketch.totals(),
            Mean.CONSTANT,
            Probes.choose(cells, tree, NeighbourRule.of(12, cells, tree), 80, false));
    List<Parameter> free = values.parameters();
    double[] gradient = likelihood.slope(kernel, likelihood.at(kernel).trend(), free).gradient();
    for (Parameter p : free) {
      double up =
          likelihood
              .at(kernel.with(values.with(p, values.get(p) * Math.exp(1e-4))))
              .logLikelihood();
      double down =
          likelihood
              .at(kernel.with(values.with(p, values.get(p) * Math.exp(-1e-4))))
              .logLikelihood();
      assertThat(gradient[free.indexOf(p)])
          .as(p.key())
          .isCloseTo((up - down) / 2e-4, within(1e-3 * (1 + Math.abs(up - down) / 2e-4)));
    }
  }

  @Test
  void recoversAStationaryKernel() {
    Hyperparameters truth = new Hyperparameters(new Matern(1, 0.15, 2), 0.02);
    LocalLearner.Fit fit =
        fit(
            SPHERE,
            simulate(SPHERE, truth, Sphere.earth().randomPoints(4000, random)),
            Map.of(),
            true,
            32);
    Hyperparameters learnt = fit.optimum().hyperparameters();
    assertThat(fit.optimum().converged()).isTrue();
    for (Parameter p : Parameter.BASIC) {
      assertThat(learnt.get(p)).as(p.key()).isCloseTo(truth.get(p), withinPercentage(40));
    }
  }

  @Test
  void intervalsWidenWhereTheFieldIsLively() {
    Points points = Sphere.earth().randomPoints(4000, random);
    Observations all = simulate(SPHERE, new Hyperparameters(new Matern(0.7, 0.3, 1), 0.01), points);
    Arrays.setAll(
        all.values(),
        i -> (all.values()[i] - 290) * Math.exp(1.5 * Math.sin(Math.toRadians(points.get(i, 0)))));
    Observations test = all.slice(2500, 4000);
    double[] scores = new double[2];
    for (int varying = 0; varying < 2; varying++) {
      LocalLearner.Fit fit = fit(SPHERE, all.slice(0, 2500), Map.of(), varying == 0, null);
      Matrix results = fit.posterior().kriging().predict(fit.posterior().whole(), test.points());
      double covered = 0;
      for (int i = 0; i < test.count(); i++) {
        double variance =
            results.get(i, 1) + results.get(i, 2) * fit.optimum().hyperparameters().noise();
        double z = Math.pow(test.values()[i] - results.get(i, 0), 2) / variance;
        scores[varying] += (z + Math.log(variance)) / 2 / test.count();
        covered += z < 3.84 ? 1.0 / test.count() : 0;
      }
      assertThat(covered).isBetween(varying == 0 ? 0.85 : 0.93, 0.97);
    }
    assertThat(scores[1]).isLessThan(scores[0] - 0.3);
  }
}
