package dev.whittle.space.sphere;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Basis;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HarmonicsTest {
  private final Random random = new Random(1);

  @Test
  void matchClosedFormsAtLowDegree() {
    double lon = Math.toRadians(40);
    double z = Math.sin(Math.toRadians(25));
    double r = Math.sqrt(1 - z * z);
    double[] expected = {
      1,
      Math.sqrt(3) * z,
      Math.sqrt(3) * r * Math.cos(lon),
      Math.sqrt(3) * r * Math.sin(lon),
      Math.sqrt(5) * (3 * z * z - 1) / 2,
      Math.sqrt(15) * z * r * Math.cos(lon),
      Math.sqrt(15) * z * r * Math.sin(lon),
      Math.sqrt(15) / 2 * r * r * Math.cos(2 * lon),
      Math.sqrt(15) / 2 * r * r * Math.sin(2 * lon)
    };
    assertThat(Sphere.earth().harmonics(2).features(Points.of(2, 40, 25)).toArray())
        .containsExactly(expected, within(1e-14));
  }

  /** At latitude 68 the start of order 1,000 underflows, and its later terms are large. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 30, 1000, 2800})
  void obeyTheAdditionTheorem(int degree) {
    Points points = Points.of(2, 10, 68, 10.01, 68.02, 0, 90, -170, -89.9, 33, 0);
    Matrix features = Sphere.earth().harmonics(degree).features(points);
    Matrix top = features.block(degree * degree, 0, 2 * degree + 1, points.count());
    Matrix sums = top.transpose().times(top);
    double[] legendre = new double[degree + 1];
    for (int i = 0; i < points.count(); i++) {
      for (int j = 0; j <= i; j++) {
        Sphere.earth().levels(degree + 1).correlations(points, i, points, j, legendre);
        assertThat(sums.get(i, j) / (2 * degree + 1)).isCloseTo(legendre[degree], within(2e-9));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "20, 0", "150, 0", "12, 100"})
  void interpolatedExpansionsEqualDirectSums(int degree, int randomRank) {
    Basis basis = basis(degree, randomRank);
    Matrix coefficients = Matrix.tabulate(basis.size(), 2, (j, k) -> random.nextGaussian());
    Points points = SphereData.awkwardPoints(60, random);
    assertThat(basis.evaluator().expansion(coefficients).at(points).toArray())
        .containsExactly(
            Evaluator.general(basis).expansion(coefficients).at(points).toArray(),
            within(2e-12 * Math.sqrt(basis.size())));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0", "17, 0", "12, 100"})
  void interpolatedVariancesEqualDirectSums(int degree, int randomRank) {
    Basis basis = basis(degree, randomRank);
    int size = basis.size();
    Matrix root = Matrix.tabulate(size, size, (i, j) -> random.nextGaussian() / size);
    Points points = SphereData.awkwardPoints(60, random);
    double[][] variances =
        Stream.of(basis.evaluator(), Evaluator.general(basis))
            .map(e -> e.variance(e.tabulateVariance(UpperTriangle.of(root.copy()))))
            .map(field -> field.at(points).toArray())
            .toArray(double[][]::new);
    assertThat(variances[0]).containsExactly(variances[1], within(1e-12));
  }

  private static Basis basis(int degree, int randomRank) {
    return randomRank == 0
        ? Sphere.earth().harmonics(degree)
        : Sphere.earth().randomFeatures(degree, randomRank, 3);
  }

  @Test
  void randomFeaturesConvergeAtTheMonteCarloRate() {
    double ratio = kernelError(16) / kernelError(1024);
    assertThat(ratio)
        .as("64 times the phases should give an eighth of the error")
        .isBetween(6., 11.);
  }

  private static double kernelError(int phases) {
    Matern kernel = new Matern(1.5, 0.5, 2);
    Points points = SphereData.awkwardPoints(25, new Random(2));
    double[] exact = kernel.matrix(Sphere.earth().levels(10), points, points).toArray();
    double squares = 0;
    for (int seed = 0; seed < 20; seed++) {
      Basis basis = Sphere.earth().randomFeatures(9, 10 * phases, 7919L * seed);
      double[] scales = new SpectralPrior(basis).scales(new Hyperparameters(kernel, 1));
      Matrix raw = basis.features(points);
      Matrix scaled =
          Matrix.tabulate(raw.rows(), raw.columns(), (j, i) -> scales[j] * raw.get(j, i));
      double[] estimate = scaled.transpose().times(scaled).toArray();
      for (int i = 0; i < exact.length; i++) {
        squares += Math.pow(estimate[i] - exact[i], 2);
      }
    }
    return Math.sqrt(squares);
  }

  @ParameterizedTest
  @CsvSource({"0, 90.001", "0, NaN", "Infinity, 0", "NaN, 0"})
  void refusePointsOffTheSphere(double lon, double lat) {
    Basis basis = Sphere.earth().harmonics(3);
    Points point = Points.of(2, lon, lat);
    assertThatThrownBy(() -> basis.features(point)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> basis.newSketch().add(Observations.of(point, 1)))
        .isInstanceOf(BadInputException.class);
  }
}
