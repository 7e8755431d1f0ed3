package dev.whittle.linalg.sparse;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The factorisation P A Pᵀ = L D Lᵀ, with L unit lower triangular and D diagonal. Immutable.
 *
 * <p>There is no pivoting. That is stable for a definite matrix; for an indefinite one, {@link
 * #backwardError} says how far to trust the result.
 */
public final class SparseFactor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Right-hand sides are solved this many at a time, interleaved so that they share one sweep. */
  public static final int STRIP = 4;

  private final Elimination structure;
  private final double[] panels;
  private final double[] pivots;

  SparseFactor(Elimination structure, double[] panels, double[] pivots) {
    this.structure = structure;
    this.panels = panels;
    this.pivots = pivots;
  }

  public int size() {
    return pivots.length;
  }

  /** The logarithm of |det A|. */
  public double logDeterminant() {
    // Compensated, because likelihoods are small differences of these sums.
    return Arrays.stream(pivots).map(pivot -> Math.log(Math.abs(pivot))).sum();
  }

  /** The number of negative eigenvalues of A, by Sylvester's law of inertia. */
  public int negativeCount() {
    int count = 0;
    for (double pivot : pivots) {
      count += pivot < 0 ? 1 : 0;
    }
    return count;
  }

  /**
   * An estimate of ‖A − L D Lᵀ‖: one rounding of the largest entry of |L| |D| |Lᵀ|. It is infinite
   * if a pivot was zero.
   */
  public double backwardError() {
    double[] diagonal = new double[size()];
    double largest = 0;
    for (int s = 0; s < structure.supernodes(); s++) {
      int height = structure.height(s);
      for (int k = 0; k < structure.width(s); k++) {
        int j = structure.firstColumn[s] + k;
        int column = structure.panelStart[s] + k * height;
        double pivot = Math.abs(pivots[j]);
        if (pivot == 0 || !Double.isFinite(pivot)) {
          return Double.POSITIVE_INFINITY;
        }
        largest = Math.max(largest, diagonal[j] + pivot);
        for (int i = k + 1; i < height; i++) {
          double entry = panels[column + i];
          diagonal[structure.rows[structure.rowStart[s] + i]] += entry * entry * pivot;
        }
      }
    }
    return largest * Math.ulp(1.0);
  }

  /** Overwrites B with A⁻¹ B. */
  public void solve(Matrix b) {
    solve(b, b, new double[Math.multiplyExact(STRIP, size())]);
  }

  /** Writes A⁻¹ B into X, with a workspace of {@link #STRIP} doubles for each row. */
  public void solve(Matrix b, Matrix x, double[] workspace) {
    for (int first = 0; first < b.columns(); first += STRIP) {
      gather(b, first, workspace);
      forward(workspace);
      backward(workspace);
      scatter(workspace, x, first);
    }
  }

  /**
   * Overwrites white noise Z with Pᵀ L⁻ᵀ D^(−1/2) P Z, whose columns have covariance A⁻¹.
   *
   * @throws NotPositiveDefiniteException unless A is positive definite
   */
  public void colour(Matrix noise) {
    requirePositiveDefinite();
    double[] strip = new double[Math.multiplyExact(STRIP, size())];
    for (int first = 0; first < noise.columns(); first += STRIP) {
      gather(noise, first, strip);
      for (int k = 0; k < strip.length; k++) {
        strip[k] *= Math.sqrt(pivots[k / STRIP]);
      }
      backward(strip);
      scatter(strip, noise, first);
    }
  }

  /** The entries of A⁻¹ on the pattern of A, for about twice the cost of the factorisation. */
  public SelectedInverse selectedInverse() {
    return new SelectedInverse(structure, panels, pivots);
  }

  /**
   * The rows and columns of a positive definite A⁻¹ at a few hundred nodes. It costs least where
   * they lie close together.
   */
  public Matrix inverseAmong(int... nodes) {
    return new InverseBlock(structure, panels, pivots).of(nodes);
  }

  void requirePositiveDefinite() {
    for (int j = 0; j < size(); j++) {
      if (pivots[j] <= 0 || !Double.isFinite(pivots[j])) {
        throw new NotPositiveDefiniteException(structure.order[j]);
      }
    }
  }

  /** A last strip that is not full repeats its last column. */
  private void gather(Matrix b, int first, double[] strip) {
    if (b.rows() != size()) {
      throw new IllegalArgumentException("Expected " + size() + " rows, not " + b.rows());
    }
    int last = b.columns() - 1;
    for (int j = 0; j < size(); j++) {
      int node = structure.order[j];
      strip[STRIP * j] = b.get(node, first);
      strip[STRIP * j + 1] = b.get(node, Math.min(first + 1, last));
      strip[STRIP * j + 2] = b.get(node, Math.min(first + 2, last));
      strip[STRIP * j + 3] = b.get(node, Math.min(first + 3, last));
    }
  }

  private void scatter(double[] strip, Matrix x, int first) {
    int last = x.columns() - 1;
    for (int j = 0; j < size(); j++) {
      int node = structure.order[j];
      x.set(node, first, strip[STRIP * j]);
      x.set(node, Math.min(first + 1, last), strip[STRIP * j + 1]);
      x.set(node, Math.min(first + 2, last), strip[STRIP * j + 2]);
      x.set(node, Math.min(first + 3, last), strip[STRIP * j + 3]);
    }
  }

  /** Applies L⁻¹. */
  private void forward(double[] x) {
    int[] rows = structure.rows;
    for (int j = 0; j < size(); j++) {
      int s = structure.supernodeOf[j];
      int k = j - structure.firstColumn[s];
      int begin = structure.rowStart[s];
      int end = structure.rowStart[s + 1];
      int entry = structure.panelStart[s] + k * (end - begin) + k + 1;
      double x0 = x[STRIP * j];
      double x1 = x[STRIP * j + 1];
      double x2 = x[STRIP * j + 2];
      double x3 = x[STRIP * j + 3];
      for (int p = begin + k + 1; p < end; p++) {
        int i = STRIP * rows[p];
        double l = panels[entry++];
        x[i] -= l * x0;
        x[i + 1] -= l * x1;
        x[i + 2] -= l * x2;
        x[i + 3] -= l * x3;
      }
    }
  }

  /** Applies L⁻ᵀ D⁻¹. */
  private void backward(double[] x) {
    int[] rows = structure.rows;
    for (int j = size() - 1; j >= 0; j--) {
      int s = structure.supernodeOf[j];
      int k = j - structure.firstColumn[s];
      int begin = structure.rowStart[s];
      int end = structure.rowStart[s + 1];
      int entry = structure.panelStart[s] + k * (end - begin) + k + 1;
      double reciprocal = 1 / pivots[j];
      double x0 = x[STRIP * j] * reciprocal;
      double x1 = x[STRIP * j + 1] * reciprocal;
      double x2 = x[STRIP * j + 2] * reciprocal;
      double x3 = x[STRIP * j + 3] * reciprocal;
      for (int p = begin + k + 1; p < end; p++) {
        int i = STRIP * rows[p];
        double l = panels[entry++];
        x0 -= l * x[i];
        x1 -= l * x[i + 1];
        x2 -= l * x[i + 2];
        x3 -= l * x[i + 3];
      }
      x[STRIP * j] = x0;
      x[STRIP * j + 1] = x1;
      x[STRIP * j + 2] = x2;
      x[STRIP * j + 3] = x3;
    }
  }

  /** The numbers that it holds. */
  public int entries() {
    return structure.factorSize();
  }
}
