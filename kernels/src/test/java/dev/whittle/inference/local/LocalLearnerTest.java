package dev.whittle.inference.local;

import static dev.whittle.inference.field.FieldData.SPHERE;
import static dev.whittle.inference.field.FieldData.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Optimum;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalLearnerTest {
  private final Random random = new Random(1);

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
            Probes.choose(cells, tree, NeighbourRule.of(12, cells, tree), 80, false, null),
            Liveliness.of(
                    cells.points(),
                    kernel.metric(),
                    IntStream.range(0, cells.count())
                        .mapToDouble(i -> Math.exp(4 * cells.points().get(i, 0)))
                        .toArray())
                .orElseThrow());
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
    CellSketch cells =
        new CellSketch(SPHERE, 10_000)
            .add(simulate(truth, Sphere.earth().randomPoints(4000, random), random));
    Optimum optimum =
        LocalLearner.learn(
            SPHERE,
            List.of(cells),
            new LocalLearner.Options(Learning.given(Map.of()), Mean.CONSTANT, true, null),
            Progress.SILENT);
    assertThat(optimum.converged()).isTrue();
    for (Parameter p : Parameter.BASIC) {
      assertThat(optimum.hyperparameters().get(p))
          .as(p.key())
          .isCloseTo(truth.get(p), withinPercentage(40));
    }
  }

  @Test
  void cellsStayWideOnlyWhereTheNoiseHidesTheirDetail() {
    CellSketch overview = new CellSketch(SPHERE, 2000).add(SphereData.temperatures(20_000, random));
    LocalKernel smoothAndNoisy =
        LocalKernel.of(SPHERE, new Hyperparameters(new Matern(2.5, 3, 1), 10));
    LocalKernel roughAndExact =
        LocalKernel.of(SPHERE, new Hyperparameters(new Matern(0.5, 0.1, 1), 1e-4));
    assertThat(Averaging.harmlessSide(smoothAndNoisy, overview, CellSketch.FINEST_SIDE))
        .isEqualTo(overview.side());
    assertThat(Averaging.harmlessSide(roughAndExact, overview, CellSketch.FINEST_SIDE))
        .isLessThan(overview.side() / 100);
  }

  /**
   * The field is alike in every direction, but twenty times as lively toward the poles. A kernel
   * could mimic that by stretching the polar axis, and would then be wrong in every tropical gap.
   */
  @Test
  void aVarianceThatVariesIsNotTakenForAnisotropy() {
    Random random = new Random(3);
    Embedding sphere = Sphere.earth().embedding().orElseThrow();
    Points points = Sphere.earth().randomPoints(2500, random);
    Matrix field =
        PriorWaves.of(sphere, new Hyperparameters(new Matern(1.5, 0.3, 1), 1), 1, 4).at(points);
    double[] values =
        IntStream.range(0, points.count())
            .mapToDouble(i -> field.get(i, 0) * Math.pow(20, Math.abs(points.get(i, 1)) / 90))
            .toArray();
    LocalKernel kernel =
        LocalKernel.of(
            sphere,
            LocalLearner.learn(
                    sphere,
                    List.of(new CellSketch(sphere, 5000).add(Observations.of(points, values))),
                    new LocalLearner.Options(Learning.given(Map.of()), Mean.CONSTANT, false, null),
                    Progress.SILENT)
                .hyperparameters());
    assertThat(kernel.loss(0, 0, 0.1) / kernel.loss(0.1, 0, 0)).isBetween(0.6, 1.6);
  }
}
