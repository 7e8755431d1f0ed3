package dev.whittle.oracle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * Weyl's formulas for the representations of a compact group, from its positive roots alone.
 *
 * @param unitary whether the group is SU(n), whose weights count only up to a common shift
 */
record RootSystem(List<RealVector> roots, boolean unitary) {
  /** SO(n): e_i ± e_j, and also e_i if n is odd. */
  static RootSystem orthogonal(int n) {
    List<RealVector> roots = new ArrayList<>();
    for (int i = 0; i < n / 2; i++) {
      for (int j = i + 1; j < n / 2; j++) {
        roots.add(axis(n / 2, i).subtract(axis(n / 2, j)));
        roots.add(axis(n / 2, i).add(axis(n / 2, j)));
      }
      if (n % 2 == 1) {
        roots.add(axis(n / 2, i));
      }
    }
    return new RootSystem(roots, false);
  }

  /** SU(n): e_i − e_j. */
  static RootSystem unitary(int n) {
    return new RootSystem(
        IntStream.range(0, n * n)
            .filter(e -> e / n < e % n)
            .mapToObj(e -> axis(n, e / n).subtract(axis(n, e % n)))
            .toList(),
        true);
  }

  private static RealVector axis(int size, int index) {
    RealVector axis = new ArrayRealVector(size);
    axis.setEntry(index, 1);
    return axis;
  }

  /** Half the sum of the positive roots. */
  private RealVector rho() {
    return roots.stream().reduce(RealVector::add).orElseThrow().mapDivide(2);
  }

  /** The highest weights whose eigenvalues lie below a cut, which must be under 60. */
  List<RealVector> weightsBelow(double cut) {
    int size = rho().getDimension();
    List<RealVector> weights = List.of(new ArrayRealVector());
    for (int i = 0; i < size; i++) {
      int reach = unitary && i == size - 1 ? 0 : 10;
      weights =
          weights.stream()
              .flatMap(start -> IntStream.rangeClosed(-reach, reach).mapToObj(start::append))
              .toList();
    }
    return weights.stream()
        .filter(weight -> roots.stream().allMatch(root -> root.dotProduct(weight) >= 0))
        .filter(weight -> eigenvalue(weight) < cut)
        .toList();
  }

  double eigenvalue(RealVector weight) {
    double mean = Arrays.stream(weight.toArray()).average().orElseThrow();
    RealVector centred = weight.mapSubtract(unitary ? mean : 0);
    return centred.dotProduct(centred.add(rho().mapMultiply(2)));
  }

  double dimension(RealVector weight) {
    return roots.stream()
        .mapToDouble(root -> root.dotProduct(weight.add(rho())) / root.dotProduct(rho()))
        .reduce(1, (a, b) -> a * b);
  }

  /** The real part of a character, as a function of angles at which no root vanishes. */
  ToDoubleFunction<RealVector> character(RealVector weight) {
    Function<RealVector, Complex> above = alternatingSum(weight.add(rho()));
    Function<RealVector, Complex> below = alternatingSum(rho());
    return angles -> above.apply(angles).divide(below.apply(angles)).getReal();
  }

  /** Σ sign(w) exp(i w(q)·θ) over the group that the reflections in the roots generate. */
  private Function<RealVector, Complex> alternatingSum(RealVector q) {
    List<RealVector> orbit = new ArrayList<>(List.of(q));
    List<Integer> signs = new ArrayList<>(List.of(1));
    for (int k = 0; k < orbit.size(); k++) {
      for (RealVector root : roots) {
        RealVector image = orbit.get(k).subtract(orbit.get(k).projection(root).mapMultiply(2));
        if (orbit.stream().allMatch(known -> known.getDistance(image) > 0.1)) {
          orbit.add(image);
          signs.add(-signs.get(k));
        }
      }
    }
    return angles ->
        IntStream.range(0, orbit.size())
            .mapToObj(
                k -> new Complex(0, orbit.get(k).dotProduct(angles)).exp().multiply(signs.get(k)))
            .reduce(Complex.ZERO, Complex::add);
  }
}
