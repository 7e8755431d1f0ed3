package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AcquisitionTest {
  private static final int SITES = 12;

  private static RealMatrix observed(RealMatrix covariance, int site, double noise) {
    RealVector column = covariance.getColumnVector(site);
    return covariance.subtract(
        column.outerProduct(column).scalarMultiply(1 / (column.getEntry(site) + noise)));
  }

  @Property(tries = 20)
  void eachChoiceTakesMostOffTheWeightedVariance(@ForAll long seed) {
    Random random = new Random(seed);
    Matrix root = Matrix.tabulate(SITES, 7, (i, j) -> random.nextGaussian());
    Matrix covariance = root.times(root.transpose());
    double[] noise = random.doubles(SITES, 0.1, 3).toArray();
    double[] importance = random.doubles(SITES).toArray();
    ToDoubleFunction<RealMatrix> total =
        c -> IntStream.range(0, SITES).mapToDouble(i -> importance[i] * c.getEntry(i, i)).sum();

    RealMatrix now =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, SITES).mapToObj(covariance::columnToArray).toArray(double[][]::new));
    Set<Integer> left = IntStream.range(0, SITES).boxed().collect(Collectors.toSet());
    for (Acquisition.Choice choice :
        Acquisition.reduceVariance(
            List.of(new Acquisition.Sites(covariance, noise, importance)), 20)) {
      RealMatrix before = now;
      ToDoubleFunction<Integer> gain =
          site ->
              total.applyAsDouble(before)
                  - total.applyAsDouble(observed(before, site, noise[site]));
      assertThat(choice.site()).isEqualTo(Collections.max(left, Comparator.comparingDouble(gain)));
      assertThat(choice.score()).isCloseTo(gain.applyAsDouble(choice.site()), within(1e-9));
      left.remove(choice.site());
      now = observed(now, choice.site(), noise[choice.site()]);
    }
    assertThat(left).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 0, -1, -8, -24.9, -25.1, -200})
  void theExpectedImprovementIsItsIntegralEvenWhereThatUnderflows(double z) {
    double step = 1e-3 / (1 + Math.abs(z));
    double integral =
        IntStream.range(0, 50_000)
            .mapToDouble(k -> k * step)
            .map(t -> t * Math.exp(t * z - t * t / 2) * step)
            .sum();
    double expected = Math.log(2 * integral) - (z * z + Math.log(2 * Math.PI)) / 2;
    assertThat(Acquisition.logImprovement(2 * z, 4)).isCloseTo(expected, within(1e-5));
  }

  @Test
  void aBatchPassesOverTheTwinOfAChosenSite() {
    Matrix covariance = Matrix.of(3, 3, new double[] {1, 1, 0, 1, 1, 0, 0, 0, 1});
    List<Acquisition.Choice> chosen =
        Acquisition.improve(
            new double[] {0.5, 0.49, 0}, covariance, new double[] {1e-6, 1e-6, 1e-6}, 0.5, 2);
    assertThat(chosen).extracting(Acquisition.Choice::site).containsExactly(0, 2);
    assertThat(chosen.get(0).score()).isCloseTo(1 / Math.sqrt(2 * Math.PI), within(1e-12));
  }
}
