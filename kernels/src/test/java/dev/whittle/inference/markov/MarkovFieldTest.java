package dev.whittle.inference.markov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.nodes.NodeSums;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.linalg.sparse.Laplacians;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarkovFieldTest {
  private static final int ROWS = 50;

  private final Random random = new Random(1);

  /** The last grid and the last isolated node have no observations. */
  private final SparseMatrix laplacian =
      new Laplacians()
          .isolated(1)
          .random(90, 40, 9, random)
          .grid(6, 5)
          .grid(3, 3)
          .isolated(1)
          .build();

  private final int size = laplacian.size();
  private final int[] nodes = random.ints(ROWS, 0, size - 10).toArray();
  private final double[] weights = random.doubles(ROWS, 0.5, 2).toArray();
  private final Matrix channels =
      Matrix.tabulate(ROWS, 2, (r, c) -> c == 0 ? random.nextGaussian() : 1);

  private NodeSums sums() {
    double[] total = new double[size];
    Matrix sums = Matrix.zeros(size, 2);
    Matrix weighted = Matrix.tabulate(ROWS, 2, (r, c) -> weights[r] * channels.get(r, c));
    for (int r = 0; r < ROWS; r++) {
      total[nodes[r]] += weights[r];
      sums.add(nodes[r], 0, weighted.get(r, 0));
      sums.add(nodes[r], 1, weighted.get(r, 1));
    }
    double logs = Arrays.stream(weights).map(Math::log).sum();
    return new NodeSums(total, sums, channels.transpose().times(weighted), ROWS, logs);
  }

  private double[] masses(int dimension) {
    return IntStream.range(0, size).mapToDouble(i -> 1 + 0.4 * dimension * Math.sin(i)).toArray();
  }

  private Matrix denseCovariance(double nu, double kappa, int dimension) {
    SymmetricEigen eigen = SymmetricEigen.overwriting(laplacian.toDense());
    double[] spectrum =
        Arrays.stream(eigen.values())
            .map(value -> value < 1e-12 ? 0 : value)
            .map(value -> Math.pow(2 * nu / (kappa * kappa) + value, -nu - dimension / 2.0))
            .toArray();
    double[] masses = masses(dimension);
    double average = Arrays.stream(spectrum).sum() / Arrays.stream(masses).sum();
    Matrix root =
        Matrix.tabulate(
            size,
            size,
            (i, j) -> eigen.vectors().get(i, j) * Math.sqrt(spectrum[j] / average / masses[i]));
    return root.times(root.transpose());
  }

  private record DenseGp(double logDeterminant, Matrix forms, Matrix means, Matrix covariance) {}

  private DenseGp denseGp(Matrix prior, double noise) {
    UpperTriangle root =
        UpperTriangle.cholesky(
            Matrix.tabulate(
                ROWS,
                ROWS,
                (r, s) -> prior.get(nodes[r], nodes[s]) + (r == s ? noise / weights[r] : 0)));
    Matrix cross = Matrix.tabulate(ROWS, size, (r, i) -> prior.get(nodes[r], i));
    Matrix white = channels.copy();
    root.solveTransposed(cross);
    root.solveTransposed(white);
    Matrix covariance = prior.copy();
    covariance.addProduct(-1, cross.transpose(), cross);
    return new DenseGp(
        2 * root.logDeterminant(),
        white.transpose().times(white),
        cross.transpose().times(white),
        covariance);
  }

  private void check(double nu, double kappa, int dimension, double noise, double tolerance) {
    MarkovPrior prior =
        MarkovField.onManifold(laplacian, masses(dimension), dimension).prior(nu, kappa);
    MarkovPosterior posterior = prior.condition(sums(), noise);
    Matrix covariance = denseCovariance(nu, kappa, dimension);
    DenseGp dense = denseGp(covariance, noise);
    assertEquals(dense.logDeterminant(), posterior.logDeterminant(), tolerance * ROWS);
    assertArrayEquals(dense.means().toArray(), posterior.means().toArray(), tolerance);
    assertArrayEquals(
        dense.forms().toArray(),
        posterior.quadraticForms().toArray(),
        tolerance * dense.forms().get(0, 0));
    double[] before = prior.variances();
    double[] after = posterior.variances();
    for (int i = 0; i < size; i++) {
      assertEquals(1, before[i] / covariance.get(i, i), 2 * tolerance);
      assertEquals(1, after[i] / dense.covariance().get(i, i), 2 * tolerance);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 0", "2, 0.01, 0", "2, 5, 0", "3, 10, 0", "1, 4, 2", "2, 4, 2", "1.5, 4, 1"})
  void wholeExponentsAreExact(double nu, double kappa, int dimension) {
    check(nu, kappa, dimension, 0.1, 1e-8);
    check(nu, kappa, dimension, 1e-5, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, 2, 0",
    "0.5, 3, 0",
    "0.5, 1000, 0",
    "1.5, 0.01, 0",
    "1.5, 5, 0",
    "1.5, 100, 0",
    "2.5, 8, 0",
    "1.00001, 4, 0",
    "1.99999, 4, 0",
    "0.5, 4, 2",
    "1.5, 4, 2"
  })
  void fractionalExponentsAreClose(double nu, double kappa, int dimension) {
    check(nu, kappa, dimension, 0.1, 1e-3);
    check(nu, kappa, dimension, 1e-3, 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-5, 4000", "2, 1e-5, 60", "3, 1e-5, 15", "1.5, 1e-3, 200", "2.5, 1e-3, 30"})
  void longLengthScalesAreRightOrRefused(double nu, double tolerance, double mustReach) {
    int refused = 0;
    for (double kappa = 8; kappa < 1e9; kappa *= 2) {
      try {
        check(nu, kappa, 0, 0.1, tolerance);
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining("too long");
        assertThat(kappa).isGreaterThan(mustReach);
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 1.5})
  void samplesHaveTheRightCovariance(double nu) {
    int count = 4001;
    MarkovPrior prior = MarkovField.onGraph(laplacian).prior(nu, 4);
    Matrix covariance = denseCovariance(nu, 4, 0);
    assertCovariance(covariance, prior.sample(count, random));
    assertCovariance(
        denseGp(covariance, 0.1).covariance(),
        prior.condition(sums(), 0.1).sampleDeviations(count, random));
  }

  private void assertCovariance(Matrix expected, Matrix samples) {
    Matrix moments = samples.times(samples.transpose());
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double error = Math.sqrt(2 * expected.get(i, i) * expected.get(j, j) / samples.columns());
        assertEquals(expected.get(i, j), moments.get(i, j) / samples.columns(), 5 * error);
      }
    }
  }

  @Test
  void oneFieldServesManyParameters() {
    MarkovField field = MarkovField.onGraph(laplacian);
    for (double nu : new double[] {2, 1.5, 0.5, 1, 1.5}) {
      for (double kappa : new double[] {1, 30}) {
        assertEquals(
            denseGp(denseCovariance(nu, kappa, 0), 0.1).logDeterminant(),
            field.prior(nu, kappa).condition(sums(), 0.1).logDeterminant(),
            0.02);
      }
    }
  }

  @Test
  void aRougherApproximationHasFewerLayers() {
    MarkovField field = MarkovField.onGraph(laplacian);
    MarkovPrior fine = field.prior(1.5, 20);
    MarkovPrior rough = field.withRationalTolerance(0.03).prior(1.5, 20);
    assertThat(rough.layerCount()).isLessThan(fine.layerCount());
    assertArrayEquals(
        fine.condition(sums(), 0.1).means().toArray(),
        rough.condition(sums(), 0.1).means().toArray(),
        0.03);
  }

  @Property(tries = 300, seed = "1")
  void rationalPowersArePositiveAndAccurate(@ForAll long seed) {
    Random draws = new Random(seed);
    double edge = 0.5 * Math.pow(2 * RationalPower.NEARLY_WHOLE, Math.pow(draws.nextDouble(), 3));
    double beta = draws.nextBoolean() ? edge : 1 - edge;
    double top = Math.pow(1e13, draws.nextDouble());
    RationalPower power = RationalPower.of(beta, top, 3e-4);
    assertThat(Arrays.stream(power.weights()).min().orElseThrow()).isPositive();
    assertThat(power.shifts()[0]).isGreaterThan(-1e-3);
    draws
        .doubles(50)
        .map(u -> Math.pow(top, u))
        .forEach(x -> assertEquals(1, power.at(x) * Math.pow(x, beta), 3.1e-4));
  }

  @Test
  void refusesParametersThatItCannotHonour() {
    MarkovField field = MarkovField.onGraph(laplacian);
    for (double nu : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> field.prior(nu, 1)).hasMessageContaining("smoothness " + nu);
    }
    assertThatThrownBy(() -> field.prior(1, -1)).hasMessageContaining("length scale is -1");
    assertThatThrownBy(() -> field.prior(1, 1).condition(sums(), 1e-14))
        .hasMessageContaining("use more noise");
    assertThatThrownBy(() -> field.prior(3, 100)).hasMessageContaining("too long");
    assertThat(field.withTolerance(0.1).prior(3, 100).roundingError()).isBetween(1e-5, 0.1);
  }

  @Test
  void everyFieldMadeFromATimedOneKeepsTime() {
    SparseMatrix space = new Laplacians().grid(3, 2).build();
    SparseMatrix steps = new Laplacians().grid(4, 1).build().affine(1 / 0.25, 0);
    MarkovField timed = MarkovField.onGraph(space).overTime(steps);
    int[] all = IntStream.range(0, 24).toArray();
    int[] some = {13, 0, 1, 6, 7, 12, 19};
    Hyperparameters values =
        new Hyperparameters(new Matern(1, 2, 1), 1, Map.of(Parameter.TIMESCALE, 3.0));

    Map.of(
            timed,
            all,
            timed.withTolerance(1e-3),
            all,
            timed.withRationalTolerance(0.03),
            all,
            timed.patch(some),
            some)
        .forEach(
            (field, kept) -> {
              // 2ν/κ² + the space's Laplacian + (τ/κ)² times that of time, written out.
              Matrix precision =
                  Matrix.tabulate(
                      kept.length,
                      kept.length,
                      (i, j) -> {
                        int a = kept[i];
                        int b = kept[j];
                        return (a == b ? 0.5 : 0)
                            + (a / 6 == b / 6 ? space.get(a % 6, b % 6) : 0)
                            + (a % 6 == b % 6 ? 2.25 * steps.get(a / 6, b / 6) : 0);
                      });
              double[] variances = UpperTriangle.cholesky(precision).invert().squaredRowNorms();
              double mean = Arrays.stream(variances).average().orElseThrow();
              assertThat(field.timeStep()).hasValue(0.5);
              assertArrayEquals(
                  Arrays.stream(variances).map(v -> v / mean).toArray(),
                  field.prior(values).variances(),
                  1e-12);
            });
  }
}
