package dev.whittle.space.group;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Highest weights, which label irreducible representations. */
final class Signatures {
  private Signatures() {}

  /**
   * The non-increasing lists of some length, in order of an eigenvalue.
   *
   * @param eigenvalue must grow whenever the first few entries are each raised by 1
   */
  static Stream<int[]> ascending(int length, ToDoubleFunction<int[]> eigenvalue) {
    TreeSet<int[]> frontier =
        new TreeSet<>(Comparator.comparingDouble(eigenvalue).thenComparing(Arrays::compare));
    return Stream.iterate(
        new int[length],
        signature -> {
          int[] next = signature.clone();
          for (int i = 0; i < length; i++) {
            next[i]++;
            frontier.add(next.clone());
          }
          return Objects.requireNonNull(frontier.pollFirst());
        });
  }

  /** The Casimir eigenvalue of SO(n): |s + ρ|² − |ρ|², with ρ_i = n/2 − i. */
  static double rotationEigenvalue(int n, int[] signature) {
    return IntStream.range(0, signature.length)
        .mapToDouble(i -> signature[i] * (signature[i] + n - 2.0 * (i + 1)))
        .sum();
  }

  /** Weyl's dimension formula for SO(n). Entries that are not listed are 0. */
  static double logRotationDimension(int n, int[] signature) {
    int[] s = Arrays.copyOf(signature, n / 2);
    double sum = 0;
    for (int i = 0; i < s.length; i++) {
      double rho = n / 2.0 - i - 1;
      sum += n % 2 == 1 ? Math.log1p(s[i] / rho) : 0;
      for (int j = i + 1; j < s.length; j++) {
        double other = n / 2.0 - j - 1;
        sum +=
            Math.log(
                (Math.pow(s[i] + rho, 2) - Math.pow(s[j] + other, 2))
                    / (rho * rho - other * other));
      }
    }
    return sum;
  }
}
