package dev.whittle.space.group;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Spectrum;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The zonal functions of a Stiefel manifold, as polynomials in A = XᵀY. The Laplacian maps the
 * polynomials up to a degree into themselves, so the Galerkin method finds its eigenfunctions φ
 * exactly, and a level's kernel is Σ φ(I) φ(A). That is unchanged when A is transposed, or
 * conjugated by a signed permutation, so only such sums of monomials are needed.
 */
record FramePolynomials(Spectrum spectrum, int[][][] sums, double[][] coefficients)
    implements Serializable {
  /** For k > n/2 some polynomials vanish on the manifold. They lie below this share of the norm. */
  private static final double NULL_SHARE = 1e-12;

  static FramePolynomials of(int n, int k) {
    int degree = 12 - 2 * k;
    FrameMoments moments = new FrameMoments(n, k);
    long[][] sums = invariantSums(moments, k, degree);
    int size = sums.length;
    // Means are invariant too, so one monomial can stand for its whole sum on one side.
    BiFunction<Long, long[], Double> against =
        (monomial, sum) ->
            Arrays.stream(sum).mapToDouble(other -> moments.mean(monomial + other)).sum();
    Matrix whitening =
        whitening(
            Matrix.tabulate(
                size, size, (a, b) -> sums[a].length * against.apply(sums[a][0], sums[b])));
    List<Map<Long, Double>> images =
        Arrays.stream(sums).map(sum -> moments.laplacian(sum[0])).toList();
    Matrix energy =
        Matrix.tabulate(
            size,
            size,
            (a, b) ->
                -sums[a].length
                    * images.get(a).entrySet().stream()
                        .mapToDouble(
                            term -> term.getValue() * against.apply(term.getKey(), sums[b]))
                        .sum());
    SymmetricEigen eigen =
        SymmetricEigen.overwriting(whitening.transpose().times(energy).times(whitening));
    Matrix functions = whitening.times(eigen.vectors());

    int[][][] exponents =
        Arrays.stream(sums)
            .map(sum -> Arrays.stream(sum).mapToObj(moments::exponents).toArray(int[][]::new))
            .toArray(int[][][]::new);
    double[] identity =
        IntStream.range(0, k * k).mapToDouble(e -> e % (k + 1) == 0 ? 1 : 0).toArray();
    double[][] columns =
        IntStream.range(0, functions.columns())
            .mapToObj(functions::columnToArray)
            .toArray(double[][]::new);
    double[] atIdentity = new double[columns.length];
    Monomials.combine(exponents, size, identity, columns, atIdentity);

    // Eigenvalues are whole numbers.
    double complete = firstIncomplete(n, k, degree);
    double[] eigenvalues =
        Arrays.stream(eigen.values())
            .map(value -> Math.abs(Math.rint(value)))
            .filter(value -> value < complete)
            .distinct()
            .toArray();
    double[][] coefficients = new double[eigenvalues.length][];
    double[] logMultiplicities = new double[eigenvalues.length];
    for (int l = 0; l < eigenvalues.length; l++) {
      double eigenvalue = eigenvalues[l];
      double[] weights =
          IntStream.range(0, columns.length)
              .mapToDouble(j -> Math.abs(eigen.values()[j] - eigenvalue) < 0.5 ? atIdentity[j] : 0)
              .toArray();
      double multiplicity = Matrix.column(weights).squaredNorm(0);
      coefficients[l] =
          Arrays.stream(functions.times(Matrix.column(weights)).toArray())
              .map(c -> c / multiplicity)
              .toArray();
      logMultiplicities[l] = Math.log(Math.rint(multiplicity));
    }
    return new FramePolynomials(
        new Spectrum(n * k - k * (k + 1) / 2, eigenvalues, logMultiplicities),
        exponents,
        coefficients);
  }

  /** The smallest eigenvalue of a representation of O(n) whose polynomials have a higher degree. */
  private static double firstIncomplete(int n, int k, int degree) {
    return Signatures.ascending(k, s -> Arrays.stream(s).sum())
        .takeWhile(s -> Arrays.stream(s).sum() <= degree + k)
        .filter(
            s ->
                Arrays.stream(s).sum() > degree
                    && Arrays.stream(s).map(part -> Math.min(2, part)).sum() <= n)
        .mapToDouble(s -> Signatures.rotationEigenvalue(n, s))
        .min()
        .orElseThrow();
  }

  private static long[][] invariantSums(FrameMoments moments, int k, int degree) {
    List<int[]> permutations =
        JacobiPolynomials.arrangements(IntStream.range(0, k).toArray()).toList();
    List<long[]> sums = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    long[] layer = {0};
    for (int d = 0; d <= degree; d++) {
      for (long monomial : layer) {
        int parities = moments.parities(monomial);
        if (parities >> k == parities % (1 << k) && !seen.contains(monomial)) {
          int[] a = moments.exponents(monomial);
          long[] orbit =
              permutations.stream()
                  .flatMapToLong(
                      p ->
                          LongStream.of(
                              IntStream.range(0, k * k)
                                  .mapToLong(e -> a[e] * moments.entry(p[e / k] * k + p[e % k]))
                                  .sum(),
                              IntStream.range(0, k * k)
                                  .mapToLong(e -> a[e] * moments.entry(p[e % k] * k + p[e / k]))
                                  .sum()))
                  .distinct()
                  .toArray();
          Arrays.stream(orbit).forEach(seen::add);
          sums.add(orbit);
        }
      }
      layer =
          Arrays.stream(layer)
              .flatMap(
                  monomial -> IntStream.range(0, k * k).mapToLong(e -> monomial + moments.entry(e)))
              .distinct()
              .toArray();
    }
    return sums.toArray(long[][]::new);
  }

  /** Combinations that are orthonormal under a Gram matrix, and span all that is not null. */
  private static Matrix whitening(Matrix gram) {
    int size = gram.rows();
    double[] norms = IntStream.range(0, size).mapToDouble(a -> Math.sqrt(gram.get(a, a))).toArray();
    SymmetricEigen eigen =
        SymmetricEigen.overwriting(
            Matrix.tabulate(size, size, (a, b) -> gram.get(a, b) / (norms[a] * norms[b])));
    double[] values = eigen.values();
    int nulls =
        (int) Arrays.stream(values).filter(value -> value < NULL_SHARE * values[size - 1]).count();
    return Matrix.tabulate(
        size,
        size - nulls,
        (a, j) -> eigen.vectors().get(a, nulls + j) / (norms[a] * Math.sqrt(values[nulls + j])));
  }

  void evaluate(double[] overlap, double[] byLevel) {
    Monomials.combine(sums, sums.length, overlap, coefficients, byLevel);
  }
}
