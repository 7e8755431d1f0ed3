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
import dev.whittle.kernel.Matern;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
            Probes.choose(cells, tree, NeighbourRule.of(12, cells, tree), 80, false, null));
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
}
