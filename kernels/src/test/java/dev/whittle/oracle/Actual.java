package dev.whittle.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Whittle's side of each comparison. */
final class Actual {
  /** Not 1, so that a variance taken for a standard deviation shows. */
  private static final double VARIANCE = 1.7;

  private Actual() {}

  /** The levels whose eigenvalues lie below a cut. */
  static Levels levelsBelow(Space space, double cut) {
    double[] known = space.levels(Math.min(200, space.maxLevels())).spectrum().eigenvalues();
    return space.levels((int) Arrays.stream(known).filter(value -> value < cut).count());
  }

  /** k(x_i, x_j) / σ² on some levels. */
  static Matrix truncated(Levels levels, Density density, Points points) {
    return perVariance(density.kernel(VARIANCE).matrix(levels, points, points));
  }

  /** k(x_i, x_j) / σ² with no truncation. */
  static Matrix exact(Space space, Density density, Points points) {
    return perVariance(
        density.kernel(VARIANCE).matrix(space.exactKernel().orElseThrow(), points, points));
  }

  /** k(x_i, x_j) / σ² as the product of a basis's features. */
  static Matrix ofFeatures(Basis basis, Density density, Points points) {
    double[] scales =
        new SpectralPrior(basis).scales(new Hyperparameters(density.kernel(VARIANCE), 1));
    Matrix roots = basis.features(points).scaledRows(scales);
    return perVariance(roots.transpose().times(roots));
  }

  /** k(x_i, x_j) where further parts have parameters of their own, which are given by key. */
  static Matrix withParts(Levels levels, Matern main, Map<String, Double> further, Points points) {
    Map<Parameter, Double> others = new HashMap<>();
    further.forEach((key, value) -> others.put(Parameter.parse(key), value));
    return SpectralPrior.matrix(levels, new Hyperparameters(main, 1, others), points, points);
  }

  static void assertEntries(Matrix actual, Matrix.Entries expected, double tolerance) {
    assertThat(actual.toArray()).isNotEmpty();
    for (int i = 0; i < actual.rows(); i++) {
      for (int j = 0; j < actual.columns(); j++) {
        assertThat(actual.get(i, j))
            .as("entry (%d, %d)", i, j)
            .isFinite()
            .isCloseTo(expected.at(i, j), within(tolerance));
      }
    }
  }

  private static Matrix perVariance(Matrix kernel) {
    return Matrix.tabulate(kernel.rows(), kernel.columns(), (i, j) -> kernel.get(i, j) / VARIANCE);
  }
}
