package dev.whittle.inference.blend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.inference.local.CellSketch;
import dev.whittle.space.Embedding;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import dev.whittle.space.sphere.Sphere;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
  private static final Embedding SPHERE = Sphere.earth().embedding().orElseThrow();
  private static final int SIDE = 60;

  /** One platform's pixels, 0.05° apart, with a first guess of zero. */
  private static Calibration of(double[] values) {
    double[] places = new double[2 * values.length];
    Arrays.setAll(places, k -> 0.05 * (k % 2 == 0 ? k / 2 % SIDE : k / 2 / SIDE));
    PlatformCells cells = new PlatformCells(SPHERE, 1, CellSketch.FINEST_SIDE);
    cells.add(
        Observations.of(new Points(2, places), values)
            .withCovariates(
                new double[values.length], new double[values.length], new double[values.length]));
    return Calibration.of(cells, new Calibration.Request(1, 4, true, 0.0157, 0)).orElseThrow();
  }

  /**
   * A patch that is 6 colder at its middle is cloud if it is ragged, and an eddy if it is smooth.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cloudIsSetAsideAndAColdEddyIsKept(boolean ragged) {
    Random random = new Random(1);
    double[] depths =
        IntStream.range(0, SIDE * SIDE)
            .mapToDouble(
                i -> 6 * Math.exp(-(Math.pow(i % SIDE - 20, 2) + Math.pow(i / SIDE - 30, 2)) / 150))
            .toArray();
    double[] values =
        IntStream.range(0, depths.length)
            .mapToDouble(
                i ->
                    0.5 * Math.sin(i % SIDE / 6.0) * Math.cos(i / SIDE / 8.0)
                        + 0.05 * random.nextGaussian()
                        - (!ragged
                            ? depths[i]
                            : depths[i] > 2 ? depths[i] * (0.6 + 0.8 * random.nextDouble()) : 0))
            .toArray();
    RowCheck check = of(values).check();
    IntToDoubleFunction rejected =
        i ->
            check.of(0, Points.of(2, 0.05 * (i % SIDE), 0.05 * (i / SIDE)), values[i], 1).sds() > 4
                ? 1
                : 0;
    assertThat(
            IntStream.range(0, depths.length)
                .filter(i -> depths[i] > 2)
                .mapToDouble(rejected)
                .average()
                .orElseThrow())
        .isCloseTo(ragged ? 1 : 0, within(0.02));
    assertThat(
            IntStream.range(0, depths.length)
                .filter(i -> depths[i] < 0.5)
                .mapToDouble(rejected)
                .average()
                .orElseThrow())
        .isLessThan(0.005);
  }

  /** With few matchups each is a neighbour, so the kriging is the textbook's. */
  @Test
  void matchupsGiveThePosteriorOfEachPlatformsError() {
    Random random = new Random(2);
    Points points = new Points(1, random.doubles(12, 0, 3).toArray());
    int[] dense = {1, 2, 1, 2, 1, 2, 2, 2, 2, 2, 2, 2};
    int[] sparse = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1};
    double[] differences = random.doubles(12, -1, 1).toArray();
    double[] variances = {0, 0.5, 2};
    double[] lengths = {1, 0.7, 1.5};
    RealMatrix covariance = MatrixUtils.createRealIdentityMatrix(12).scalarMultiply(0.1);
    RealVector cross = new ArrayRealVector(12);
    for (int p = 1; p < 3; p++) {
      int own = p;
      IntToDoubleFunction sign = m -> (dense[m] == own ? 1 : 0) - (sparse[m] == own ? 1 : 0);
      DoubleUnaryOperator matern =
          gap ->
              variances[own]
                  * (1 + Math.sqrt(3) * Math.abs(gap) / lengths[own])
                  * Math.exp(-Math.sqrt(3) * Math.abs(gap) / lengths[own]);
      for (int i = 0; i < 12; i++) {
        cross.addToEntry(
            i, p == 1 ? sign.applyAsDouble(i) * matern.applyAsDouble(points.get(i, 0) - 4) : 0);
        for (int j = 0; j < 12; j++) {
          covariance.addToEntry(
              i,
              j,
              sign.applyAsDouble(i)
                  * sign.applyAsDouble(j)
                  * matern.applyAsDouble(points.get(i, 0) - points.get(j, 0)));
        }
      }
    }
    RealVector weights = new LUDecomposition(covariance).getSolver().solve(cross);
    Matchups matchups = new Matchups(points, dense, sparse, new double[] {1});
    Points beyond = Points.of(1, 4);
    Matchups.Normal found =
        matchups.krige(
            new ErrorKernel(variances, lengths, 0),
            1,
            -1,
            beyond,
            0,
            matchups.near(beyond, 0, 12, 100),
            m -> differences[m],
            m -> 0.1);
    assertThat(found.mean())
        .isCloseTo(weights.dotProduct(new ArrayRealVector(differences)), within(1e-7));
    assertThat(found.variance()).isCloseTo(0.5 - weights.dotProduct(cross), within(1e-7));
  }
}
