package dev.whittle.space.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Exact means of monomials in the top k × k block A of a uniform frame. On functions of A,
 *
 * <pre>
 * Δ = Σ ∂_ai² − Σ A_aj A_bi ∂_ai ∂_bj − (n − 1) Σ A_ai ∂_ai
 * </pre>
 *
 * <p>and Δf has mean zero. That ties together the monomials whose exponents have the same row and
 * column sums, given those of lower degree. A monomial is its exponents packed into a long, so that
 * adding two multiplies them.
 */
final class FrameMoments {
  private final int n;
  private final int k;
  private final int bits;
  private final Map<Long, Double> known = new HashMap<>(Map.of(0L, 1.0));

  FrameMoments(int n, int k) {
    this.n = n;
    this.k = k;
    this.bits = Math.min(8, Long.SIZE / (k * k));
  }

  /** The monomial that is one entry of A, counted row by row. */
  long entry(int e) {
    return 1L << (bits * e);
  }

  int[] exponents(long monomial) {
    int[] exponents = new int[k * k];
    Arrays.setAll(exponents, e -> (int) (monomial >>> (bits * e)) & ((1 << bits) - 1));
    return exponents;
  }

  /** The parity of each row sum in the low k bits, and of each column sum in the next k. */
  int parities(long monomial) {
    int parities = 0;
    for (int e = 0; e < k * k; e++) {
      parities ^= (monomial & entry(e)) == 0 ? 0 : (1 << (e / k)) | (1 << (k + e % k));
    }
    return parities;
  }

  /** Δ of a monomial: the coefficient of each term. */
  Map<Long, Double> laplacian(long monomial) {
    int[] a = exponents(monomial);
    Map<Long, Double> terms = new LinkedHashMap<>();
    terms.put(monomial, -(n - 1.0) * Arrays.stream(a).sum());
    for (int e = 0; e < a.length; e++) {
      if (a[e] > 1) {
        terms.put(monomial - 2 * entry(e), a[e] * (a[e] - 1.0));
      }
      for (int f = 0; f < a.length; f++) {
        double weight = a[e] * (a[f] - (e == f ? 1.0 : 0));
        if (weight > 0) {
          terms.merge(
              monomial - entry(e) - entry(f) + entry(e / k * k + f % k) + entry(f / k * k + e % k),
              -weight,
              Double::sum);
        }
      }
    }
    return terms;
  }

  double mean(long monomial) {
    if (parities(monomial) != 0) {
      return 0;
    }
    if (!known.containsKey(monomial)) {
      solveAround(monomial);
    }
    return Objects.requireNonNull(known.get(monomial));
  }

  private int degree(long monomial) {
    return Arrays.stream(exponents(monomial)).sum();
  }

  private void solveAround(long first) {
    int degree = degree(first);
    List<Long> block = new ArrayList<>(List.of(first));
    Map<Long, Integer> index = new HashMap<>(Map.of(first, 0));
    List<Map<Long, Double>> equations = new ArrayList<>();
    while (equations.size() < block.size()) {
      Map<Long, Double> equation = laplacian(block.get(equations.size()));
      equations.add(equation);
      for (long term : equation.keySet()) {
        if (!index.containsKey(term) && degree(term) == degree) {
          index.put(term, block.size());
          block.add(term);
        }
      }
    }
    RealMatrix system = MatrixUtils.createRealMatrix(block.size(), block.size());
    RealVector lower = new ArrayRealVector(block.size());
    for (int row = 0; row < block.size(); row++) {
      for (Map.Entry<Long, Double> term : equations.get(row).entrySet()) {
        Integer column = index.get(term.getKey());
        if (column == null) {
          lower.addToEntry(row, -term.getValue() * mean(term.getKey()));
        } else {
          system.setEntry(row, column, term.getValue());
        }
      }
    }
    RealVector means = new LUDecomposition(system).getSolver().solve(lower);
    index.forEach((monomial, row) -> known.put(monomial, means.getEntry(row)));
  }
}
