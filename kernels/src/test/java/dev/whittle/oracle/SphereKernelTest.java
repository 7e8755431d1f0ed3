package dev.whittle.oracle;

import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.hypersphere.Hypersphere;
import dev.whittle.space.product.Product;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.tangent.TangentSphere;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Spheres and what is made from them, with zonal functions from Laplace's integral. */
class SphereKernelTest {
  private static final int DEGREE = 8;

  private final Random random = new Random(1);

  /**
   * The sum of f(x) f(y) over the harmonics of a degree. They number as the monomials of that
   * degree less those of two lower, and their zonal function is the mean of (cos θ + i u₁ sin θ)^l
   * over unit vectors u at right angles to x.
   */
  private static double harmonicSum(int dimension, int degree, double cosine) {
    double sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
    double zonal = 0;
    double moment = 1;
    for (int k = 0; k <= degree; k += 2) {
      zonal +=
          CombinatoricsUtils.binomialCoefficient(degree, k)
              * Math.pow(cosine, degree - k)
              * Math.pow(-sine * sine, k / 2)
              * moment;
      moment *= (k + 1.0) / (k + dimension);
    }
    return (monomials(dimension + 1, degree) - monomials(dimension + 1, degree - 2)) * zonal;
  }

  private static long monomials(int variables, int degree) {
    return degree < 0 ? 0 : CombinatoricsUtils.binomialCoefficient(degree + variables - 1, degree);
  }

  /** The kernel before it is scaled to its variance. */
  private static double series(Density density, int dimension, double cosine) {
    return IntStream.rangeClosed(0, DEGREE)
        .mapToDouble(
            l -> density.at(l * (l + dimension - 1), dimension) * harmonicSum(dimension, l, cosine))
        .sum();
  }

  private static double dot(Points points, int i, int j, int firstCoordinate) {
    return IntStream.range(firstCoordinate, points.dimension())
        .mapToDouble(c -> points.get(i, c) * points.get(j, c))
        .sum();
  }

  private static Vector3D place(Points points, int i) {
    return new Vector3D(Math.toRadians(points.get(i, 0)), Math.toRadians(points.get(i, 1)));
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void theGlobe(Density density) {
    Points points = Points.of(2, 0, 90, 20, 55, -170, -10, 370, 40);
    Actual.assertEntries(
        Actual.truncated(Sphere.earth().levels(DEGREE + 1), density, points),
        (i, j) ->
            series(density, 2, place(points, i).dotProduct(place(points, j)))
                / series(density, 2, 1),
        1e-12);
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void hyperspheres(Density density) {
    for (int d : new int[] {2, 3, 6}) {
      Space space = Hypersphere.sphere(d);
      Points points = space.randomPoints(4, random);
      Actual.assertEntries(
          Actual.truncated(space.levels(DEGREE + 1), density, points),
          (i, j) -> series(density, d, dot(points, i, j, 0)) / series(density, d, 1),
          1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void aProjectiveSpaceAveragesOverOppositePoints(Density density) {
    for (int d : new int[] {2, 5}) {
      Space space = Hypersphere.projective(d);
      Points points = space.randomPoints(4, random);
      DoubleUnaryOperator both = c -> series(density, d, c) + series(density, d, -c);
      Actual.assertEntries(
          Actual.truncated(space.levels(DEGREE / 2 + 1), density, points),
          (i, j) -> both.applyAsDouble(dot(points, i, j, 0)) / both.applyAsDouble(1),
          1e-12);
    }
  }

  /** The factors differ in dimension, so each coupling has its own exponents. */
  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void aCircleTimesASphereUnderEachCoupling(Density density) {
    Density second = new Density(1.2, 0.5);
    double stretch = Math.pow(second.kappa() / density.kappa(), 2);
    assertProduct(Product.Coupling.SHARED, density, Map.of(), (a, b) -> density.at(a + b, 3));
    assertProduct(
        Product.Coupling.SCALES,
        density,
        Map.of("factor2.lengthscale", second.kappa()),
        (a, b) -> density.at(a + stretch * b, 3));
    assertProduct(
        Product.Coupling.KERNELS,
        density,
        Map.of("factor2.nu", second.nu(), "factor2.lengthscale", second.kappa()),
        (a, b) -> density.at(a, 1) * second.at(b, 2));
  }

  private void assertProduct(
      Product.Coupling coupling,
      Density density,
      Map<String, Double> further,
      DoubleBinaryOperator weightOfEigenvalues) {
    Space space = new Product(List.of(new Circle(), Hypersphere.sphere(2)), coupling);
    Points points = space.randomPoints(4, random);
    List<int[]> degrees =
        IntStream.range(0, 36)
            .mapToObj(e -> new int[] {e / 6, e % 6})
            .filter(l -> l[0] * l[0] + l[1] * (l[1] + 1) <= 25)
            .toList();
    DoubleBinaryOperator sum =
        (angle, cosine) ->
            degrees.stream()
                .mapToDouble(
                    l ->
                        weightOfEigenvalues.applyAsDouble(l[0] * l[0], l[1] * (l[1] + 1))
                            * (l[0] == 0 ? 1 : 2 * Math.cos(l[0] * angle))
                            * harmonicSum(2, l[1], cosine))
                .sum();
    Actual.assertEntries(
        Actual.withParts(space.levels(degrees.size()), density.kernel(1), further, points),
        (i, j) ->
            sum.applyAsDouble(points.get(i, 0) - points.get(j, 0), dot(points, i, j, 1))
                / sum.applyAsDouble(0, 1),
        1e-12);
  }

  /** A divergence-free field is a gradient that is turned by a right angle. */
  @ParameterizedTest
  @MethodSource(Density.SOURCE)
  void tangentFieldsAreDerivativesOfTwoPotentials(Density density) {
    Density curlFree = new Density(1.2, 0.5);
    Points points = Points.of(3, 10, 20, 0, 10, 20, 70, 35, 45, 200, -120, -60, 305);
    Actual.assertEntries(
        Actual.withParts(
            new TangentSphere().levels(2 * DEGREE),
            density.kernel(2),
            Map.of(
                "curl-free.nu", curlFree.nu(),
                "curl-free.lengthscale", curlFree.kappa(),
                "curl-free.variance", 0.3),
            points),
        (i, j) ->
            2 * gradients(density, points, i, j, 90) + 0.3 * gradients(curlFree, points, i, j, 0),
        1e-8);
  }

  /**
   * The correlation of a potential's slopes along two bearings, each turned by some degrees, by
   * central differences of fourth order. The gradient of a harmonic has the mean square λ, of which
   * each component has half.
   */
  private static double gradients(Density density, Points points, int i, int j, double turn) {
    double step = 1e-3;
    double[] stencil = {1 / 12.0, -8 / 12.0, 0, 8 / 12.0, -1 / 12.0};
    double covariance = 0;
    double variance = 0;
    for (int l = 1; l <= DEGREE; l++) {
      double eigenvalue = l * (l + 1);
      variance += density.at(eigenvalue, 2) * (2 * l + 1) / 2;
      for (int e = 0; e < 25; e++) {
        Vector3D x = walk(points, i, turn, (e / 5 - 2) * step);
        Vector3D y = walk(points, j, turn, (e % 5 - 2) * step);
        double potential =
            density.at(eigenvalue, 2) / eigenvalue * harmonicSum(2, l, x.dotProduct(y));
        covariance += stencil[e / 5] * stencil[e % 5] * potential / (step * step);
      }
    }
    return covariance / variance;
  }

  private static Vector3D walk(Points points, int i, double turn, double distance) {
    Vector3D up = place(points, i);
    Vector3D east = Vector3D.PLUS_K.crossProduct(up).normalize();
    double bearing = Math.toRadians(points.get(i, 2) + turn);
    Vector3D ahead =
        new Vector3D(Math.sin(bearing), east, Math.cos(bearing), up.crossProduct(east));
    return new Vector3D(Math.cos(distance), up, Math.sin(distance), ahead);
  }
}
