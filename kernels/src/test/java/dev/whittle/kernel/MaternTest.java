package dev.whittle.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.sphere.SphereData;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaternTest {
  @Property(tries = 40, seed = "1")
  void isSymmetricPositiveDefiniteAndHasItsVariance(@ForAll long seed) {
    Random random = new Random(seed);
    double nu =
        random.nextInt(5) == 0 ? Double.POSITIVE_INFINITY : Math.exp(random.nextDouble(-3, 5));
    Matern kernel = new Matern(nu, Math.exp(random.nextDouble(-6, 3)), 2.5);
    Points points = SphereData.awkwardPoints(20, random);
    Matrix matrix = kernel.matrix(Sphere.earth().levels(1 + random.nextInt(200)), points, points);
    assertThat(matrix.toArray()).containsExactly(matrix.transpose().toArray(), within(1e-13));
    double[][] rows = new double[20][20];
    for (int i = 0; i < 20; i++) {
      assertThat(matrix.get(i, i)).isCloseTo(2.5, within(1e-10));
      for (int j = 0; j < 20; j++) {
        rows[i][j] = matrix.get(Math.min(i, j), Math.max(i, j)) + (i == j ? 1 : 0);
      }
    }
    double[] shifted =
        new EigenDecomposition(MatrixUtils.createRealMatrix(rows)).getRealEigenvalues();
    assertThat(Arrays.stream(shifted).min().orElseThrow()).isGreaterThan(1 - 1e-10);
  }

  @Test
  void looksEuclideanAtShortRange() {
    double kappa = 0.02;
    Points origin = Points.of(2, 0, 0);
    Points near = Points.of(2, Math.toDegrees(kappa), 0);
    Levels levels = Sphere.earth().levels(20_000);
    assertThat(new Matern(1.5, kappa, 1).matrix(levels, origin, near).get(0, 0))
        .isCloseTo((1 + Math.sqrt(3)) * Math.exp(-Math.sqrt(3)), within(1e-4));
    assertThat(Matern.heat(kappa, 1).matrix(levels, origin, near).get(0, 0))
        .isCloseTo(Math.exp(-0.5), within(1e-4));
  }

  @Test
  void tendsToTheHeatKernel() {
    Spectrum spectrum = Sphere.earth().levels(64).spectrum();
    assertThat(new Matern(1e9, 0.3, 1).levelVariances(spectrum))
        .containsExactly(Matern.heat(0.3, 1).levelVariances(spectrum), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"100, 1e-4", "100, 1e4", "1e-6, 1", "Infinity, 1e200", "0.5, 1e-200"})
  void staysFiniteAtExtremes(double nu, double lengthscale) {
    double[] variances =
        new Matern(nu, lengthscale, 3).levelVariances(Sphere.earth().levels(1000).spectrum());
    assertThat(Arrays.stream(variances).sum()).isCloseTo(3, within(1e-12));
  }

  @Test
  void lumpedTailEqualsTheLongSum() {
    Matern kernel = new Matern(1, 0.3, 1);
    Basis basis = Sphere.earth().harmonics(31);
    double[] all =
        kernel.levelVariances(Sphere.earth().levels(100_000).spectrum(), basis.spectrum());
    assertThat(Arrays.stream(kernel.levelVariances(basis.omitted(), basis.spectrum())).sum())
        .isCloseTo(Arrays.stream(all).skip(32).sum(), withinPercentage(0.1));
  }
}
