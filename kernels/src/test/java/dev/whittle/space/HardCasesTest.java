package dev.whittle.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.Progress;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.MarginalLikelihood;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Posterior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.group.Grassmannian;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.group.SpecialUnitary;
import dev.whittle.space.group.Stiefel;
import dev.whittle.space.hamming.GraphClasses;
import dev.whittle.space.hamming.Hamming;
import dev.whittle.space.hypersphere.Hypersphere;
import dev.whittle.space.noncompact.Euclidean;
import dev.whittle.space.noncompact.Hyperbolic;
import dev.whittle.space.noncompact.PositiveDefinite;
import dev.whittle.space.product.Product;
import dev.whittle.space.tangent.TangentSphere;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Large sizes and extreme parameters, against formulas that the spaces do not use. */
class HardCasesTest {
  private final Random random = new Random(2);

  private static Points along(int dimension, double... distances) {
    double[] coordinates = new double[(dimension + 1) * distances.length];
    for (int i = 0; i < distances.length; i++) {
      coordinates[i * (dimension + 1)] = Math.cosh(distances[i]);
      coordinates[i * (dimension + 1) + 1] = Math.sinh(distances[i]);
    }
    return new Points(dimension + 1, coordinates);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theFeaturesOfPositiveDefiniteMatricesAreAffineInvariant(int n) {
    Space space = new PositiveDefinite(n);
    Basis basis = space.basis(new Truncation(Truncation.Features.RANDOM, 5, 60_000, 1));
    Hyperparameters values = new Hyperparameters(Matern.heat(0.8, 1), 1);
    Points points = space.randomPoints(5, random);
    Points moved = Examples.moved(points, p -> Examples.shear(p, n));
    Matrix kernel = Examples.featureKernel(basis, values, points, points);
    assertThat(kernel.get(0, 0)).isCloseTo(1, within(0.04));
    assertThat(Examples.featureKernel(basis, values, moved, moved).toArray())
        .containsExactly(kernel.toArray(), within(0.05));
  }

  @Test
  void theHeatKernelOfHyperbolicFiveSpaceIsUnbiased() {
    double time = 0.5;
    double[] distances = {0.1, 0.5, 1, 2};
    double[] expected =
        Arrays.stream(distances)
            .map(
                r ->
                    (r * r + 2 * time * (r / Math.tanh(r) - 1))
                        / Math.pow(Math.sinh(r), 2)
                        * Math.exp(-r * r / (4 * time))
                        / (1 + 2 * time / 3))
            .toArray();
    Space space = new Hyperbolic(5);
    Matern heat = Matern.heat(Math.sqrt(2 * time), 1);
    assertThat(
            heat.matrix(space.exactKernel().orElseThrow(), along(5, 0), along(5, distances))
                .toArray())
        .containsExactly(expected, within(1e-12));
    Basis basis = space.basis(new Truncation(Truncation.Features.RANDOM, 4, 200_000, 1));
    assertThat(
            Examples.featureKernel(
                    basis, new Hyperparameters(heat, 1), along(5, 0), along(5, distances))
                .toArray())
        .containsExactly(expected, within(0.015));
  }

  @ParameterizedTest
  @CsvSource({"4, 0.7", "6, 100", "7, 1.5"})
  void quadratureAndFeaturesAgreeInAnyDimension(int dimension, double nu) {
    Space space = new Hyperbolic(dimension);
    Matern kernel = new Matern(nu, 0.8, 1);
    Points targets = along(dimension, 0, 0.2, 0.7);
    Basis basis = space.basis(new Truncation(Truncation.Features.RANDOM, 10, 100_000, 1));
    assertThat(
            Examples.featureKernel(
                    basis, new Hyperparameters(kernel, 1), along(dimension, 0), targets)
                .toArray())
        .containsExactly(
            kernel
                .matrix(space.exactKernel().orElseThrow(), along(dimension, 0), targets)
                .toArray(),
            within(0.025));
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 1e-4",
    "1.5, 1e-10",
    "2.5, 1e-12",
    "3.3, 1e-12",
    "100, 1e-12",
    "Infinity, 1e-12"
  })
  void theCirclesClosedFormsAreTheLimitsOfItsSeries(double nu, double tolerance) {
    Circle circle = new Circle();
    Points points = Points.of(1, 0, 0.3, 3, -9);
    for (double lengthscale : new double[] {0.8, 6}) {
      Matern kernel = new Matern(nu, lengthscale, 1);
      assertThat(kernel.matrix(circle.exactKernel().orElseThrow(), points, points).toArray())
          .containsExactly(
              kernel.matrix(circle.levels(10_000), points, points).toArray(), within(tolerance));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aThousandLettersAreExactAndFinite(int q) {
    Hamming space = new Hamming(1000, q);
    Levels levels = space.levels(1001);
    int[] distances = {0, 1, 30, 1000};
    Points points =
        new Points(
            1000,
            IntStream.range(0, 4000)
                .mapToDouble(e -> e % 1000 < distances[e / 1000] ? 1 : 0)
                .toArray());
    double e = Math.exp(-60.0 * 60 * q / (2000 * (q - 1)));
    assertThat(Matern.heat(60, 1).matrix(levels, points.slice(0, 1), points).toArray())
        .containsExactly(
            Arrays.stream(distances)
                .mapToDouble(h -> Math.pow((1 - e) / (1 + (q - 1) * e), h))
                .toArray(),
            within(1e-11));
    assertIsACorrelationMatrix(new Matern(100, 60, 1).matrix(levels, points, points));
  }

  private static void assertIsACorrelationMatrix(Matrix matrix) {
    for (int i = 0; i < matrix.rows(); i++) {
      assertThat(matrix.get(i, i)).isCloseTo(1, within(1e-8));
    }
    assertThat(SymmetricEigen.overwriting(matrix).values()[0]).isGreaterThan(-1e-9);
  }

  static Stream<Space> largeSpaces() {
    return Stream.of(
        new SpecialOrthogonal(2),
        new SpecialOrthogonal(3),
        new SpecialOrthogonal(8),
        new SpecialOrthogonal(9),
        new SpecialUnitary(8),
        Hypersphere.sphere(2),
        Hypersphere.sphere(30),
        new Grassmannian(4, 2),
        new Grassmannian(12, 5),
        new Stiefel(4, 3),
        new Stiefel(9, 3),
        new Stiefel(40, 2),
        new Stiefel(6, 4));
  }

  /** Each level is positive definite, and 1 on the diagonal only if its dimension is right. */
  @ParameterizedTest
  @MethodSource("largeSpaces")
  void aHundredLevelsWork(Space space) {
    Levels levels = space.levels(Math.min(100, space.maxLevels()));
    assertThat(levels.spectrum().eigenvalues()).isSorted().hasSizeGreaterThan(3);
    Points points = space.randomPoints(8, random);
    assertIsACorrelationMatrix(new Matern(100, 0.01, 1).matrix(levels, points, points));
    assertIsACorrelationMatrix(new Matern(0.5, 1, 1).matrix(levels, points, points));
  }

  @Test
  void twoColumnsOfARotationAreTheRotation() {
    Space rotations = new SpecialOrthogonal(3);
    Space frames = new Stiefel(3, 2);
    Points points = rotations.randomPoints(6, random);
    Points columns =
        new Points(
            6,
            IntStream.range(0, 54)
                .filter(e -> e % 3 < 2)
                .mapToDouble(e -> points.coordinates()[e])
                .toArray());
    Matern kernel = new Matern(0.5, 0.3, 1);
    assertThat(frames.maxLevels()).isGreaterThan(6);
    assertThat(kernel.matrix(frames.levels(frames.maxLevels()), columns, columns).toArray())
        .containsExactly(
            kernel.matrix(rotations.levels(frames.maxLevels()), points, points).toArray(),
            within(1e-7));
  }

  @Test
  void linesAreAProjectiveSpaceAndAPlaneHasNoPreferredBasis() {
    Matern kernel = new Matern(0.5, 0.3, 1);
    Points lines = Hypersphere.projective(4).randomPoints(6, random);
    assertThat(kernel.matrix(new Grassmannian(5, 1).levels(8), lines, lines).toArray())
        .containsExactly(
            kernel.matrix(Hypersphere.projective(4).levels(8), lines, lines).toArray(),
            within(1e-9));
    Space planes = new Grassmannian(3, 2);
    Points points = planes.randomPoints(6, random);
    Points rebased =
        Examples.moved(
            points, p -> Examples.turn(Examples.turn(Examples.turn(p, 0, 1, 1), 2, 3, 1), 4, 5, 1));
    assertThat(kernel.matrix(planes.levels(6), points, rebased).toArray())
        .containsExactly(kernel.matrix(planes.levels(6), points, points).toArray(), within(1e-9));
  }

  @Test
  void graphClassesAreCountedAndIgnoreLabels() {
    Basis basis = new GraphClasses(5).basis(Truncation.DEFAULT);
    assertThat(Arrays.stream(basis.spectrum().logMultiplicities()).map(Math::exp).toArray())
        .containsExactly(new double[] {1, 1, 2, 4, 6, 6, 6, 4, 2, 1, 1}, within(1e-9));
    // The paths 0-1-2-3 and 2-4-0-3, then a star.
    Matrix features =
        basis.features(
            Points.of(
                10, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 1, 1, 0, 1, 0, 0, 0,
                0, 0, 0));
    assertThat(features.columnToArray(0))
        .isEqualTo(features.columnToArray(1))
        .isNotEqualTo(features.columnToArray(2));
  }

  @Test
  void theKernelOfGraphClassesIsTheAverageOverRelabellings() {
    // On three nodes, the relabellings are all six orders of the three pairs.
    int[] orders = {0, 1, 2, 0, 2, 1, 1, 0, 2, 1, 2, 0, 2, 0, 1, 2, 1, 0};
    Points graphs = Points.of(3, 0, 0, 0, 1, 0, 0, 1, 0, 1, 1, 1, 1);
    Points relabelled =
        new Points(
            3,
            IntStream.range(0, 72).mapToDouble(e -> graphs.get(e / 18, orders[e % 18])).toArray());
    Matern kernel = new Matern(1.5, 2, 1);
    Matrix labelled = kernel.matrix(Hamming.graphs(3).levels(4), graphs, relabelled);
    Matrix sums =
        Matrix.tabulate(
            4, 4, (i, j) -> Arrays.stream(labelled.block(i, 6 * j, 1, 6).toArray()).sum());
    double mean = (sums.get(0, 0) + 3 * sums.get(1, 1) + 3 * sums.get(2, 2) + sums.get(3, 3)) / 8;
    assertThat(kernel.matrix(new GraphClasses(3).levels(4), graphs, graphs).toArray())
        .containsExactly(Arrays.stream(sums.toArray()).map(k -> k / mean).toArray(), within(1e-12));
  }

  @Test
  void learningFindsThatSolidRotationIsFreeOfDivergence() {
    Space space = new TangentSphere();
    Points points = space.randomPoints(200, random);
    double[] wind =
        IntStream.range(0, 200)
            .mapToDouble(
                i ->
                    Math.cos(Math.toRadians(points.get(i, 1)))
                            * Math.sin(Math.toRadians(points.get(i, 2)))
                        + 0.01 * random.nextGaussian())
            .toArray();
    Basis basis = space.basis(Examples.eigen(70));
    Hyperparameters learnt =
        MarginalLikelihood.of(
                basis.newSketch().add(Observations.of(points, wind)).normalEquations(), Mean.ZERO)
            .maximize(Learning.given(Map.of()), Progress.SILENT)
            .hyperparameters();
    assertThat(learnt.get(Parameter.parse("curl-free.variance")))
        .isLessThan(1e-3 * learnt.kernel().variance());
    double[] poles =
        Posterior.of(
                basis.newSketch().add(Observations.of(points, wind)).normalEquations(),
                Mean.ZERO,
                learnt)
            .predictor()
            .predict(Points.of(3, 10, 90, 90, 10, 0, 90))
            .mean();
    assertThat(poles).containsExactly(new double[] {0, 1}, within(0.01));
  }

  @Test
  void aProductOfKernelsIsTheProductOfTheirMatrices() {
    Product product =
        new Product(List.of(Hamming.hypercube(3), new Hamming(2, 3)), Product.Coupling.KERNELS);
    Basis basis = product.basis(Truncation.DEFAULT);
    Points points = product.randomPoints(6, random);
    Matrix first =
        new Matern(2.5, 2, 1)
            .matrix(
                product.factors().get(0).levels(4),
                product.project(points, 0),
                product.project(points, 0));
    Matrix second =
        new Matern(1.2, 1.6, 1)
            .matrix(
                product.factors().get(1).levels(3),
                product.project(points, 1),
                product.project(points, 1));
    assertThat(
            Examples.featureKernel(basis, Examples.parameters(basis.spectrum(), 2), points, points)
                .toArray())
        .containsExactly(
            Matrix.tabulate(6, 6, (i, j) -> first.get(i, j) * second.get(i, j)).toArray(),
            within(1e-12));
  }

  @Test
  void oneSketchOfRandomFeaturesLearnsTheLengthScale() {
    Space line = new Euclidean(1, 10);
    Points points = line.randomPoints(400, random);
    Matrix covariance =
        Matrix.tabulate(
            400,
            400,
            (i, j) -> {
              double z = Math.sqrt(3) * Math.abs(points.get(i, 0) - points.get(j, 0)) / 0.8;
              return (1 + z) * Math.exp(-z) + (i == j ? 0.01 : 0);
            });
    Matrix values = Matrix.tabulate(400, 1, (i, j) -> random.nextGaussian());
    UpperTriangle.cholesky(covariance).multiplyTransposed(values);
    NormalEquations equations =
        line.basis(Examples.eigen(400))
            .newSketch()
            .add(Observations.of(points, values.toArray()))
            .normalEquations();
    Matern learnt =
        MarginalLikelihood.of(equations, Mean.ZERO)
            .maximize(Learning.given(Map.of()), Progress.SILENT)
            .hyperparameters()
            .kernel();
    assertThat(learnt.lengthscale()).isBetween(0.45, 1.4);
    assertThat(learnt.nu()).isBetween(1.0, 2.5);
  }
}
