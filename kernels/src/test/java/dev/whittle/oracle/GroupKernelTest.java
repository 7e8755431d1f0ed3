package dev.whittle.oracle;

import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.group.Grassmannian;
import dev.whittle.space.group.SpecialOrthogonal;
import dev.whittle.space.group.SpecialUnitary;
import dev.whittle.space.group.Stiefel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrix groups by Weyl's character formula, and their quotients by averages over a subgroup. */
class GroupKernelTest {
  /** The eigenvalues that are compared lie below this, and none is near it. */
  private static final double CUT = 28.5;

  private final Random random = new Random(4);

  /**
   * One representation's part in a kernel.
   *
   * @param between the sum of f(x) f(y) over its functions on the space
   * @param functions how many there are
   */
  private record Term(double eigenvalue, double between, double functions) {}

  private static void assertKernel(Space space, int dimension, Points pair, List<Term> terms) {
    space.check(pair);
    Levels levels = Actual.levelsBelow(space, CUT);
    for (Density density : Density.all()) {
      double between =
          terms.stream().mapToDouble(t -> density.at(t.eigenvalue, dimension) * t.between).sum();
      double peak =
          terms.stream().mapToDouble(t -> density.at(t.eigenvalue, dimension) * t.functions).sum();
      Actual.assertEntries(
          Actual.truncated(levels, density, pair), (i, j) -> i == j ? 1 : between / peak, 1e-10);
    }
  }

  /** A representation of dimension D gives the group D² functions, whose sum is D χ(x⁻¹y). */
  private static List<Term> ofGroup(RootSystem group, RealVector angles) {
    return group.weightsBelow(CUT).stream()
        .map(
            weight ->
                new Term(
                    group.eigenvalue(weight),
                    group.dimension(weight) * group.character(weight).applyAsDouble(angles),
                    Math.pow(group.dimension(weight), 2)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5})
  void rotations(int n) {
    for (double reach : new double[] {0.5, 2}) {
      RealMatrix x = Rotations.random(n, Math.PI, random);
      RealMatrix step = Rotations.random(n, reach, random);
      assertKernel(
          new SpecialOrthogonal(n),
          n * (n - 1) / 2,
          Rotations.columns(n, x, x.multiply(step)),
          ofGroup(RootSystem.orthogonal(n), Rotations.angles(step)));
    }
  }

  /** With y = x diag(exp iθ), the angles of x⁻¹y are θ. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void unitaryMatrices(int n) {
    Space space = new SpecialUnitary(n);
    for (double reach : new double[] {0.7, 2}) {
      double[] angles = random.doubles(n, -reach, reach).toArray();
      angles[0] -= Arrays.stream(angles).sum();
      double[] pair = Arrays.copyOf(space.randomPoints(1, random).coordinates(), 4 * n * n);
      for (int e = 0; e < n * n; e++) {
        Complex entry =
            new Complex(pair[2 * e], pair[2 * e + 1]).multiply(new Complex(0, angles[e % n]).exp());
        pair[2 * (n * n + e)] = entry.getReal();
        pair[2 * (n * n + e) + 1] = entry.getImaginary();
      }
      assertKernel(
          space,
          n * n - 1,
          new Points(2 * n * n, pair),
          ofGroup(RootSystem.unitary(n), new ArrayRealVector(angles)));
    }
  }

  /** The rotations of the last n − k axes leave a frame as it is. */
  @ParameterizedTest
  @CsvSource({"4, 2", "5, 2", "5, 3"})
  void stiefelManifolds(int n, int k) {
    assertQuotient(
        new Stiefel(n, k), n, k, n * k - k * (k + 1) / 2, Rotations.uniform(n, k, n - k));
  }

  /** So do those within a subspace, and a reflection of both it and its complement. */
  @ParameterizedTest
  @CsvSource({"4, 2", "5, 2", "5, 3"})
  void grassmannians(int n, int k) {
    List<Rotations.Node> reflections =
        Stream.of(0.0, Math.PI)
            .map(angle -> new Rotations.Node(Rotations.turn(n, 0, n - 1, angle), 0.5))
            .toList();
    List<Rotations.Node> turns =
        Rotations.products(Rotations.uniform(n, 0, k), Rotations.uniform(n, k, n - k));
    assertQuotient(
        new Grassmannian(n, k), n, k, k * (n - k), Rotations.products(turns, reflections));
  }

  /**
   * On SO(n)/H a character is averaged over H. At the identity that average is the whole number of
   * vectors that H fixes. Weyl's quotient is 0/0 there, so it is read close by and rounded.
   */
  private void assertQuotient(
      Space space, int n, int k, int dimension, List<Rotations.Node> subgroup) {
    RootSystem group = RootSystem.orthogonal(n);
    RealMatrix x = Rotations.random(n, Math.PI, random);
    RealMatrix step = Rotations.random(n, 0.7, random);
    RealMatrix nudge = Rotations.random(n, 0.02, random);
    List<Term> terms = new ArrayList<>();
    for (RealVector weight : group.weightsBelow(CUT)) {
      ToDoubleFunction<RealVector> character = group.character(weight);
      ToDoubleFunction<RealMatrix> average =
          g ->
              subgroup.stream()
                  .mapToDouble(
                      h ->
                          h.weight()
                              * character.applyAsDouble(Rotations.angles(g.multiply(h.rotation()))))
                  .sum();
      terms.add(
          new Term(
              group.eigenvalue(weight),
              group.dimension(weight) * average.applyAsDouble(step),
              group.dimension(weight) * Math.rint(average.applyAsDouble(nudge))));
    }
    assertKernel(space, dimension, Rotations.columns(k, x, x.multiply(step)), terms);
  }
}
