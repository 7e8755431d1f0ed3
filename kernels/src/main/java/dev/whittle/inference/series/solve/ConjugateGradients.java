package dev.whittle.inference.series.solve;

import static dev.whittle.linalg.DoubleArrays.dot;

import dev.whittle.inference.series.Shared;
import dev.whittle.inference.vecchia.Conditionals;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Solves K x = b for the covariance K of some cells, and for several b at once. */
final class ConjugateGradients {
  /**
   * A solve goes on until its residual is this share of the data, or for the next number of steps.
   * Local kriging takes what it leaves, and errs on that only by a fraction of an sd.
   */
  private static final double LOOSE = 0.02;

  private static final int MOST_STEPS = 80;

  /**
   * While its steps times its cells are below this number, it goes on to the next share instead.
   */
  private static final double CHEAP = 2e6;

  private static final double TIGHT = 1e-8;

  private ConjugateGradients() {}

  /** Each x, each b − K x, and the largest share of a b that is left. */
  record Solved(double[][] solutions, double[][] residuals, double left) {
    /**
     * Each b_cᵀ K⁻¹ b_d, as far as the span of every x but the last tells it. A trend estimated
     * from those is unbiased and knows its own variance, however early the solve stopped.
     */
    Matrix products(double[][] rights) {
      int terms = rights.length - 1;
      Matrix seen = Matrix.tabulate(terms, rights.length, (c, d) -> dot(solutions[c], rights[d]));
      Matrix spread =
          Matrix.tabulate(
              terms,
              terms,
              (c, d) ->
                  (seen.get(c, d) - dot(solutions[c], residuals[d])) * (c == d ? 1 + 1e-12 : 1));
      for (int c = 0; c < terms; c++) {
        // A covariate may vary only within cells.
        spread.set(c, c, Math.max(Double.MIN_NORMAL, spread.get(c, c)));
      }
      UpperTriangle.cholesky(spread).solveTransposed(seen);
      return seen.transpose().times(seen);
    }
  }

  /** One b's state. */
  private static final class Descent {
    final Conditionals chain;
    final double[] solution;
    final double[] residual;
    final double[] direction;
    final double whole;
    double error = Double.POSITIVE_INFINITY;

    Descent(Conditionals chain, double[] right, double[] start) {
      this.chain = chain;
      solution = Arrays.copyOf(start, right.length);
      residual = right.clone();
      direction = new double[right.length];
      whole = dot(right, preconditioned());
    }

    private double[] preconditioned() {
      double[] work = new double[residual.length];
      chain.addPrecisionTimes(0, residual, work);
      return work;
    }

    /** Turns toward what is left, and tells whether that is still above a share of the data. */
    boolean turns(double share) {
      double[] work = preconditioned();
      double next = dot(residual, work);
      for (int i = 0; i < work.length; i++) {
        direction[i] = work[i] + next / error * direction[i];
      }
      error = next;
      return error > share * share * whole;
    }

    void advance(double[] product) {
      double length = error / dot(direction, product);
      addTo(solution, length, direction);
      addTo(residual, -length, product);
    }
  }

  /**
   * Solves, with a chain as the preconditioner.
   *
   * @param starts a guess at the first entries of each x
   */
  static Solved solve(
      Shared<CellCovariance> shared, Conditionals chain, double[][] rights, double[][] starts) {
    CellCovariance covariance = shared.value();
    double[] diagonal = covariance.diagonal();
    List<Descent> all =
        IntStream.range(0, rights.length)
            .mapToObj(k -> new Descent(chain, rights[k], starts[k]))
            .toList();

    UnaryOperator<double[][]> times =
        vectors -> {
          double[][] products = CellCovariance.times(shared, vectors);
          for (int k = 0; k < vectors.length; k++) {
            for (int i = 0; i < diagonal.length; i++) {
              products[k][i] += diagonal[i] * vectors[k][i];
            }
          }
          return products;
        };
    if (starts[0].length > 0) {
      double[][] products = times.apply(each(all, descent -> descent.solution));
      IntStream.range(0, all.size()).forEach(k -> addTo(all.get(k).residual, -1, products[k]));
    }
    List<Descent> going = all;
    for (int step = 0; ; step++) {
      boolean cheap = step * Math.max(5000.0, diagonal.length) < CHEAP;
      going =
          going.parallelStream().filter(descent -> descent.turns(cheap ? TIGHT : LOOSE)).toList();
      if (all.stream().anyMatch(descent -> !Double.isFinite(descent.error))) {
        throw covariance.kernel().values().unsolvable();
      }
      if (going.isEmpty() || (!cheap && step >= MOST_STEPS)) {
        double left =
            all.stream()
                .mapToDouble(
                    descent -> descent.whole > 0 ? Math.sqrt(descent.error / descent.whole) : 0)
                .max()
                .orElseThrow();
        return new Solved(
            each(all, descent -> descent.solution), each(all, descent -> descent.residual), left);
      }
      double[][] products = times.apply(each(going, descent -> descent.direction));
      for (int k = 0; k < products.length; k++) {
        going.get(k).advance(products[k]);
      }
    }
  }

  private static double[][] each(List<Descent> descents, Function<Descent, double[]> vector) {
    return descents.stream().map(vector).toArray(double[][]::new);
  }

  private static void addTo(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }
}
