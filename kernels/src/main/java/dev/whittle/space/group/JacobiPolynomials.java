package dev.whittle.space.group;

import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The zonal functions of a Grassmannian (James and Constantine, 1974): symmetric polynomials in the
 * squared sines z of the k ≤ n/2 principal angles, which are eigenfunctions of
 *
 * <pre>
 * Δ/4 = Σ_i z_i(1 − z_i) ∂_i² + (c − (c + ½) z_i) ∂_i + Σ_(j≠i) z_i(1 − z_i)/(z_i − z_j) ∂_i
 * </pre>
 *
 * <p>with c = (n − 2k + 1)/2. On symmetrised monomials, in order of eigenvalue, Δ is triangular.
 * The partition μ gives the representation 2μ of SO(n).
 */
final class JacobiPolynomials implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int MAX_LEVELS = 64;

  /** Coefficients alternate in sign, so a level is given up when they could cancel eight digits. */
  private static final double MAX_GROWTH = 1e8;

  private final Spectrum spectrum;

  /** For each partition, the exponents of its monomials. */
  private final int[][][] monomials;

  /** For each level, the coefficient of each partition up to its own. */
  private final double[][] coefficients;

  JacobiPolynomials(int n, int k) {
    ToDoubleFunction<int[]> eigenvalue = mu -> Signatures.rotationEigenvalue(n, twice(mu));
    List<int[]> partitions = Signatures.ascending(k, eigenvalue).limit(MAX_LEVELS + 1).toList();
    double[] eigenvalues = partitions.stream().mapToDouble(eigenvalue).toArray();
    Map<int[], Integer> index = new TreeMap<>(Arrays::compare);
    partitions.forEach(mu -> index.put(mu, index.size()));
    monomials =
        partitions.stream()
            .map(mu -> arrangements(mu).toArray(int[][]::new))
            .toArray(int[][][]::new);
    coefficients = new double[MAX_LEVELS][];
    double[][] images = new double[MAX_LEVELS][MAX_LEVELS + 1];
    int count = 0;
    for (; count < MAX_LEVELS; count++) {
      double[] image = images[count];
      for (int[] monomial : monomials[count]) {
        laplacian(
            monomial,
            (n - 2 * k + 1) / 2.0,
            (term, weight) -> {
              Integer partition = index.get(term);
              if (partition != null) {
                image[partition] += 4 * weight;
              }
            });
      }
      double[] level = eigenvector(images, eigenvalues, count);
      coefficients[count] = level;
      if (IntStream.range(0, level.length)
              .mapToDouble(p -> Math.abs(level[p]) * monomials[p].length)
              .sum()
          > MAX_GROWTH) {
        break;
      }
    }
    count = Spectra.whole(eigenvalues, count);
    spectrum =
        new Spectrum(
            k * (n - k),
            Arrays.copyOf(eigenvalues, count),
            partitions.stream()
                .limit(count)
                .mapToDouble(
                    mu ->
                        Signatures.logRotationDimension(n, twice(mu))
                            + (n == 2 * k && mu[k - 1] > 0 ? Math.log(2) : 0))
                .toArray());
  }

  private static int[] twice(int[] partition) {
    return Arrays.stream(partition).map(part -> 2 * part).toArray();
  }

  /** Every distinct order of some numbers. */
  static Stream<int[]> arrangements(int[] parts) {
    if (parts.length == 1) {
      return Stream.of(parts);
    }
    return Arrays.stream(parts)
        .distinct()
        .boxed()
        .flatMap(
            first -> {
              int at =
                  IntStream.range(0, parts.length)
                      .filter(i -> parts[i] == first)
                      .min()
                      .orElseThrow();
              int[] rest =
                  IntStream.range(0, parts.length)
                      .filter(i -> i != at)
                      .map(i -> parts[i])
                      .toArray();
              return arrangements(rest)
                  .map(
                      tail -> IntStream.concat(IntStream.of(first), Arrays.stream(tail)).toArray());
            });
  }

  /** The terms that a monomial contributes to Δ/4 of its symmetrisation. */
  private static void laplacian(int[] a, double c, ObjDoubleConsumer<int[]> terms) {
    for (int i = 0; i < a.length; i++) {
      int[] lowered = a.clone();
      lowered[i]--;
      terms.accept(lowered, a[i] * (a[i] - 1 + c));
      terms.accept(a, -a[i] * (a[i] - 0.5 + c));
      for (int j = 0; j < a.length; j++) {
        // With its mirror image, z_i^u z_j^v / (z_i − z_j) is a geometric sum.
        for (int u = a[i]; j != i && u <= a[i] + 1; u++) {
          for (int s = Math.min(u, a[j]); s < Math.max(u, a[j]); s++) {
            int[] term = a.clone();
            term[i] = s;
            term[j] = u + a[j] - 1 - s;
            terms.accept(term, (u == a[i] ? 0.5 : -0.5) * a[i] * Integer.signum(u - a[j]));
          }
        }
      }
    }
  }

  /** Back substitution, then scaling to 1 at z = 0. */
  private static double[] eigenvector(double[][] images, double[] eigenvalues, int level) {
    double[] vector = new double[level + 1];
    vector[level] = 1;
    for (int p = level - 1; p >= 0; p--) {
      for (int q = p + 1; q <= level && eigenvalues[p] < eigenvalues[level]; q++) {
        vector[p] += vector[q] * images[q][p] / (eigenvalues[p] - eigenvalues[level]);
      }
    }
    return Arrays.stream(vector).map(entry -> entry / vector[0]).toArray();
  }

  Spectrum spectrum() {
    return spectrum;
  }

  void evaluate(double[] squaredSines, double[] byLevel) {
    Monomials.combine(monomials, byLevel.length, squaredSines, coefficients, byLevel);
  }
}
