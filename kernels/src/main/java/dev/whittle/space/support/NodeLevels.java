package dev.whittle.space.support;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.eigen.EigenPlan;
import dev.whittle.linalg.eigen.Eigenpairs;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The levels of a Laplacian that is a matrix. A level is one eigenpair, and a point is the index of
 * a row.
 *
 * @param functions one eigenfunction in each column, with mean square 1 over the space
 */
public record NodeLevels(Spectrum spectrum, Matrix functions) implements Levels {
  /** The smallest eigenpairs, with every row weighted equally and d = 0. */
  public static NodeLevels of(SparseMatrix laplacian, int count) {
    Eigenpairs pairs = EigenPlan.smallest(laplacian, count).solve().pairs();
    double scale = Math.sqrt(laplacian.size());
    return scaled(0, pairs.values(), pairs.vectors(), row -> scale);
  }

  /** Takes unit eigenvectors over, and multiplies each row by a scale. */
  public static NodeLevels scaled(
      int dimension, double[] eigenvalues, Matrix vectors, IntToDoubleFunction scale) {
    for (int l = 0; l < vectors.columns(); l++) {
      for (int row = 0; row < vectors.rows(); row++) {
        vectors.set(row, l, vectors.get(row, l) * scale.applyAsDouble(row));
      }
    }
    return new NodeLevels(Spectrum.simple(dimension, eigenvalues), vectors);
  }

  @Override
  public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
    int left = row(x, i);
    int right = row(y, j);
    Arrays.setAll(byLevel, l -> functions.get(left, l) * functions.get(right, l));
  }

  private int row(Points points, int i) {
    if (!Checks.isIndex(points.get(i, 0), functions.rows())) {
      throw Checks.refusal(points, i, "an index from 0 to " + (functions.rows() - 1));
    }
    return (int) points.get(i, 0);
  }
}
