package dev.whittle.inference.field;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/**
 * Speeds up an iteration x ← x + d(x) in which d is linear, by stepping from the mixture of the
 * last few iterates whose residual is least (Anderson, 1965). Not thread-safe.
 */
final class Acceleration {
  private static final int MEMORY = 6;

  /** An iterate's residual g, its step d = P⁻¹ g, and where that step leads. */
  private record Iterate(double[] residual, double[] step, double[] next) {}

  private final List<Iterate> history = new ArrayList<>();

  /** The next x. */
  double[] next(double[] x, double[] residual, double[] step) {
    history.add(new Iterate(residual, step, MathArrays.ebeAdd(x, step)));
    if (history.size() > MEMORY) {
      history.remove(0);
    }
    int size = history.size();
    Matrix products =
        Matrix.tabulate(
            size,
            size,
            (a, b) ->
                (a == b ? 1 + 1e-8 : 1)
                    * MathArrays.linearCombination(history.get(a).residual, history.get(b).step));
    // The shares minimise gᵀP⁻¹g of the mixture, and sum to one.
    Matrix shares = Matrix.tabulate(size, 1, (a, b) -> 1);
    try {
      UpperTriangle factor = UpperTriangle.cholesky(products);
      factor.solveTransposed(shares);
      factor.solve(shares);
    } catch (NotPositiveDefiniteException e) {
      history.subList(0, size - 1).clear();
      return history.get(0).next;
    }
    double total = Arrays.stream(shares.toArray()).sum();
    double[] mixed = new double[x.length];
    for (int a = 0; a < size; a++) {
      double share = shares.get(a, 0) / total;
      double[] next = history.get(a).next;
      Arrays.setAll(mixed, i -> mixed[i] + share * next[i]);
    }
    return mixed;
  }
}
