package dev.whittle.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Fixtures;
import dev.whittle.Progress;
import dev.whittle.cli.Run;
import dev.whittle.draw.Chart;
import dev.whittle.kernel.Matern;
import dev.whittle.model.FittedModel;
import dev.whittle.store.ModelFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CurvesTest {
  private static final Matern KERNEL = new Matern(1.5, 0.4, 3);
  private static final int DEGREE = 12;

  /** The variance in a degree, before it is scaled: (2l + 1) (2ν/κ² + l(l + 1))^(−ν − 1). */
  private static double weight(double degree) {
    return (2 * degree + 1) * Math.pow(3 / 0.16 + degree * (degree + 1), -2.5);
  }

  private static double total() {
    return IntStream.rangeClosed(0, DEGREE).mapToDouble(CurvesTest::weight).sum();
  }

  @Test
  void theSpheresSpectrumSharesOutTheVariance() {
    List<Chart.Series> bands = new SphereCurves(KERNEL, OptionalInt.of(DEGREE)).spectrum().series();
    assertThat(bands.get(0).x())
        .containsExactly(IntStream.rangeClosed(1, DEGREE).asDoubleStream().toArray());
    for (Chart.Series band : bands) {
      assertThat(band.y())
          .containsExactly(
              Arrays.stream(band.x()).map(l -> 3 * weight(l) / total()).toArray(), within(1e-12));
    }
  }

  @Test
  void theSpheresKernelIsTheSumOfLegendrePolynomials() {
    Chart.Series curve =
        new SphereCurves(KERNEL, OptionalInt.of(DEGREE)).correlation().series().get(0);
    double[] expected =
        Arrays.stream(curve.x())
            .map(
                km ->
                    IntStream.rangeClosed(0, DEGREE)
                            .mapToDouble(
                                l ->
                                    weight(l)
                                        * PolynomialsUtils.createLegendrePolynomial(l)
                                            .value(Math.cos(km / 6371.0088)))
                            .sum()
                        / total())
            .toArray();
    assertThat(curve.y()).containsExactly(expected, within(1e-9));
  }

  @Test
  void aShortUntruncatedKernelIsThePlanesMatern() {
    Chart.Series curve =
        new SphereCurves(new Matern(1.5, 0.01, 3), OptionalInt.empty())
            .correlation()
            .series()
            .get(0);
    double[] expected =
        Arrays.stream(curve.x())
            .map(km -> Math.sqrt(3) * km / 63.710088)
            .map(r -> (1 + r) * Math.exp(-r))
            .toArray();
    assertThat(curve.y()).containsExactly(expected, within(1e-4));
  }

  /** On a long ring, (2/κ² + L)⁻¹ falls by the factor ρ at each step, where ρ + 1/ρ = 2 + 2/κ². */
  @Test
  void aRingsCurvesHaveTheirClosedForms(@TempDir Path folder) {
    double[] nodes = IntStream.range(0, 2000).asDoubleStream().toArray();
    Path model = folder.resolve("model");
    Run.ok(
        "fit --graph %s --input %s --resolution full --nu 1 --lengthscale 4 --variance 1 --noise 1"
            + " --output %s",
        Run.csv(
            folder.resolve("ring.csv"),
            "source,target",
            nodes,
            Arrays.stream(nodes).map(n -> (n + 1) % 2000).toArray()),
        Run.text(folder.resolve("rows.csv"), "node,value\n1,5\n900,7\n"),
        model);
    FittedModel fitted =
        ModelFormat.read(
            Fixtures.spark(), new org.apache.hadoop.fs.Path(model.toUri()), Progress.SILENT);
    GraphCurves curves = GraphCurves.of(fitted, fitted.domain().network().orElseThrow());
    Chart.Series spectrum = curves.spectrum().series().get(0);
    assertThat(spectrum.y())
        .containsExactly(
            Arrays.stream(spectrum.x()).map(lambda -> 1 / (1 + 8 * lambda)).toArray(),
            within(1e-12));
    Chart.Series kernel =
        curves
            .correlation(
                Fixtures.spark(),
                new View(Optional.empty(), Optional.empty(), Optional.empty(), table -> table))
            .series()
            .get(0);
    double rho = 1.0625 - Math.sqrt(1.0625 * 1.0625 - 1);
    assertThat(kernel.y())
        .hasSize(61)
        .containsExactly(
            Arrays.stream(kernel.x()).map(steps -> Math.pow(rho, steps)).toArray(), within(0.025));
  }

  /**
   * Residuals of twice their sd: an interval of probability p then holds 2Φ(Φ⁻¹((1 + p)/2)/2) − 1
   * of them.
   */
  @Test
  void calibrationShowsAModelThatIsTooSure() {
    NormalDistribution normal = new NormalDistribution();
    double[] z =
        IntStream.range(0, 20_000)
            .mapToDouble(i -> 2 * normal.inverseCumulativeProbability((i + 0.5) / 20_000))
            .toArray();
    Checks checks = new Checks(null, z, Optional.empty());
    Chart.Series inside = checks.calibration().series().get(1);
    for (int percent : new int[] {10, 50, 95}) {
      assertThat(inside.y()[percent])
          .isCloseTo(
              200
                      * normal.cumulativeProbability(
                          normal.inverseCumulativeProbability(0.5 + percent / 200.0) / 2)
                  - 100,
              within(0.02));
    }
    Chart.Series bars = checks.histogram().series().get(0);
    assertThat(Arrays.stream(bars.y()).sum() * 0.25).isCloseTo(1, within(1e-9));
    assertThat(bars.y()[24]).isCloseTo(normal.density(bars.x()[24] / 2) / 2, within(5e-4));
  }

  @Test
  void aVectorFieldGetsAMapOfEachComponent(@TempDir Path folder) throws IOException {
    Path page = folder.resolve("wind.html");
    Path model = folder.resolve("wind");
    Run.ok(
        "fit --space tangent --input %s --value u,v --degree 2 --nu 1 --lengthscale 1 --variance 4"
            + " --noise 1 --output %s",
        Run.text(folder.resolve("wind.csv"), "lon,lat,u,v\n1,0,5,1\n9,2,4,-1\n"), model);
    Run.ok("report --model %s --region 0,10,0,1 --output %s", model, page);
    assertThat(Run.page(page))
        .contains("mean of u", "standard deviation of u", "mean of v", "standard deviation of v")
        .doesNotContain("no maps");
  }
}
