package dev.whittle.oracle;

import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Spaces of infinite volume, against the integrals over frequency that define their kernels. */
class NoncompactKernelTest {
  /** The integrands are even and analytic, so the midpoint rule converges geometrically. */
  private static final double STEP = 0.1;

  /** Past this frequency, the {@link #smooth} kernels have about 1e-10 of their variance. */
  private static final double HIGHEST = 120;

  private final Random random = new Random(3);

  static List<Density> smooth() {
    return List.of(new Density(2.5, 1.8), new Density(3.2, 0.9), Density.heat(0.7));
  }

  private static double overFrequencies(double step, DoubleUnaryOperator integrand) {
    double sum = 0;
    for (int k = 0; k * step < HIGHEST; k++) {
      sum += integrand.applyAsDouble((k + 0.5) * step);
    }
    return sum;
  }

  /**
   * The spherical function of the hyperbolic plane at a distance, times the Plancherel density, as
   * a function of the frequency t. It is the mean over directions of (cosh r − sinh r cos φ)^(−½ +
   * it).
   */
  private static DoubleUnaryOperator planeWaves(double distance) {
    double[] logs = new double[distance == 0 ? 1 : 300];
    Arrays.setAll(
        logs,
        k ->
            Math.log(
                Math.cosh(distance)
                    - Math.sinh(distance) * Math.cos(Math.PI * (k + 0.5) / logs.length)));
    return t ->
        t
            * Math.tanh(Math.PI * t)
            * Arrays.stream(logs)
                .map(b -> Math.exp(-b / 2) * Math.cos(t * b))
                .average()
                .orElseThrow();
  }

  private static double hyperbolicDistance(Points points, int i, int j) {
    double cosh =
        IntStream.range(0, points.dimension())
            .mapToDouble(c -> (c == 0 ? 1 : -1) * points.get(i, c) * points.get(j, c))
            .sum();
    return i == j ? 0 : FastMath.acosh(cosh);
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void euclideanSpaceHasTheBesselForm(Density density) {
    for (int dimension : new int[] {1, 4}) {
      Space space = new Euclidean(dimension, 1.5);
      Points points = space.randomPoints(4, random);
      Function<Integer, RealVector> vector =
          i -> new ArrayRealVector(points.slice(i, i + 1).coordinates());
      Actual.assertEntries(
          Actual.exact(space, density, points),
          (i, j) -> density.flat(vector.apply(i).getDistance(vector.apply(j))),
          1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void theHyperbolicPlane(Density density) {
    Space space = new Hyperbolic(2);
    Points points = space.randomPoints(3, random);
    DoubleUnaryOperator integral =
        distance -> {
          DoubleUnaryOperator waves = planeWaves(distance);
          return overFrequencies(STEP, t -> density.at(t * t, 2) * waves.applyAsDouble(t));
        };
    Actual.assertEntries(
        Actual.exact(space, density, points),
        (i, j) ->
            integral.applyAsDouble(hyperbolicDistance(points, i, j)) / integral.applyAsDouble(0),
        1e-9);
  }

  /**
   * The spherical function is sin(tr) / (t sinh r) and the Plancherel density is t². So the
   * integral is that of Euclidean 3-space, times r / sinh r.
   */
  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void hyperbolicThreeSpace(Density density) {
    Space space = new Hyperbolic(3);
    Points points = space.randomPoints(4, random);
    Actual.assertEntries(
        Actual.exact(space, density, points),
        (i, j) -> {
          double r = hyperbolicDistance(points, i, j);
          return i == j ? 1 : density.flat(r) * r / Math.sinh(r);
        },
        1e-11);
  }

  /**
   * The determinant moves along a line and the shape over a hyperbolic plane. The frequencies a and
   * t along them have the eigenvalue a² + 2t².
   */
  @ParameterizedTest
  @MethodSource("smooth")
  void positiveDefiniteMatricesOfSizeTwo(Density density) {
    Points points = Points.of(4, 2, 0.6, 0.6, 1, 0.9, -0.2, -0.2, 0.7, 3, 1, 1, 2.5);
    DoubleBinaryOperator integral =
        (along, across) -> {
          DoubleUnaryOperator waves = planeWaves(across);
          return overFrequencies(
              STEP,
              t ->
                  waves.applyAsDouble(t)
                      * overFrequencies(
                          3 * STEP, a -> density.at(a * a + 2 * t * t, 3) * Math.cos(a * along)));
        };
    double peak = integral.applyAsDouble(0, 0);
    Actual.assertEntries(
        Actual.exact(new PositiveDefinite(2), density, points).block(0, 0, 1, 3),
        (i, j) -> {
          RealMatrix ratio = MatrixUtils.inverse(square(points, j)).multiply(square(points, i));
          double[] halfLogs =
              Arrays.stream(new EigenDecomposition(ratio).getRealEigenvalues())
                  .map(value -> Math.log(value) / 2)
                  .toArray();
          return integral.applyAsDouble(
                  (halfLogs[0] + halfLogs[1]) / Math.sqrt(2), Math.abs(halfLogs[0] - halfLogs[1]))
              / peak;
        },
        1e-9);
  }

  private static RealMatrix square(Points points, int i) {
    return MatrixUtils.createRealMatrix(
        new double[][] {
          {points.get(i, 0), points.get(i, 1)}, {points.get(i, 2), points.get(i, 3)}
        });
  }
}
