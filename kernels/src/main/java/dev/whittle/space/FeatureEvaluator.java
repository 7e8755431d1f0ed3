package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.io.Serializable;
import java.util.function.BiConsumer;

/** The general evaluator, whose table of the variance is the root itself. */
final class FeatureEvaluator implements Evaluator, Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BLOCK = 256;

  private final Basis basis;

  FeatureEvaluator(Basis basis) {
    this.basis = basis;
  }

  @Override
  public Field expansion(Matrix coefficients) {
    return points ->
        byBlock(
            points,
            coefficients.columns(),
            (features, values) -> values.addProduct(1, features.transpose(), coefficients));
  }

  @Override
  public double[] tabulateVariance(UpperTriangle root) {
    return root.packed();
  }

  @Override
  public Field variance(double[] table) {
    return squaredNorm(UpperTriangle.unpack(basis.size(), table));
  }

  private Field squaredNorm(UpperTriangle root) {
    return points ->
        byBlock(
            points,
            1,
            (features, values) -> {
              root.multiplyTransposed(features);
              for (int i = 0; i < values.rows(); i++) {
                values.set(i, 0, features.squaredNorm(i));
              }
            });
  }

  private Matrix byBlock(Points points, int outputs, BiConsumer<Matrix, Matrix> fill) {
    Matrix values = Matrix.zeros(points.count(), outputs);
    for (int from = 0; from < points.count(); from += BLOCK) {
      int count = Math.min(BLOCK, points.count() - from);
      fill.accept(
          basis.features(points.slice(from, from + count)), values.block(from, 0, count, outputs));
    }
    return values;
  }
}
