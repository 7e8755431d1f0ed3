package dev.whittle.oracle;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.circle.Circle;
import dev.whittle.space.product.Product;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Circles and tori. By Poisson summation, their kernels are Euclidean ones summed over images. */
class TorusKernelTest {
  private static final Points ANGLES = Points.of(1, 0, 0.4, 2.9, -8);
  private static final Points PAIRS = Points.of(2, 0, 0, 0.5, -0.3, 2.8, 7);
  private static final int IMAGES = 6;

  /**
   * The series then reach degree 160, past which these kernels have under 1e-9 of their variance.
   */
  private static final int LEVELS = 20_000;

  static List<Density> smooth() {
    return List.of(new Density(3.2, 1.1), Density.heat(1.6));
  }

  private static double images(DoubleUnaryOperator function, double angle) {
    return IntStream.rangeClosed(-IMAGES, IMAGES)
        .mapToDouble(n -> function.applyAsDouble(angle % (2 * Math.PI) + 2 * Math.PI * n))
        .sum();
  }

  private static double circle(Density density, double angle) {
    return images(density::flat, angle) / images(density::flat, 0);
  }

  /** The kernel of a torus whose second axis is stretched. */
  private static Matrix.Entries torus(Density density, double stretch) {
    DoubleBinaryOperator sum =
        (a, b) -> images(x -> images(y -> density.flat(Math.hypot(x, stretch * y)), b), a);
    return (i, j) -> sum.applyAsDouble(gap(i, j, 0), gap(i, j, 1)) / sum.applyAsDouble(0, 0);
  }

  private static double gap(int i, int j, int axis) {
    return PAIRS.get(i, axis) - PAIRS.get(j, axis);
  }

  private static Levels levels(Product.Coupling coupling) {
    return new Product(List.of(new Circle(), new Circle()), coupling).levels(LEVELS);
  }

  @ParameterizedTest
  @MethodSource({Density.SOURCE, "smooth"})
  void theCircleUntruncated(Density density) {
    Actual.assertEntries(
        Actual.exact(new Circle(), density, ANGLES),
        (i, j) -> circle(density, ANGLES.get(i, 0) - ANGLES.get(j, 0)),
        1e-12);
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void theCirclesSeries(Density density) {
    Actual.assertEntries(
        Actual.truncated(new Circle().levels(500), density, ANGLES),
        (i, j) -> circle(density, ANGLES.get(i, 0) - ANGLES.get(j, 0)),
        1e-12);
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void theTorus(Density density) {
    Actual.assertEntries(
        Actual.truncated(Product.torus(2).levels(LEVELS), density, PAIRS), torus(density, 1), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void aLengthScaleForEachAxis(Density density) {
    Actual.assertEntries(
        Actual.withParts(
            levels(Product.Coupling.SCALES),
            density.kernel(1),
            Map.of("factor2.lengthscale", 0.8),
            PAIRS),
        torus(density, density.kappa() / 0.8),
        1e-9);
  }

  @ParameterizedTest
  @MethodSource("smooth")
  void aKernelForEachAxis(Density density) {
    Actual.assertEntries(
        Actual.withParts(
            levels(Product.Coupling.KERNELS),
            density.kernel(1),
            Map.of("factor2.nu", 4.0, "factor2.lengthscale", 0.8),
            PAIRS),
        (i, j) -> circle(density, gap(i, j, 0)) * circle(new Density(4, 0.8), gap(i, j, 1)),
        1e-9);
  }
}
