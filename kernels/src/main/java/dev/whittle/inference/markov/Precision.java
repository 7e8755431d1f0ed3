package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SparseFactor;
import dev.whittle.linalg.sparse.SparseMatrix;

/**
 * Sparse precisions Q_t with Σ_t Q_t⁻¹ = B^(−α), where B = I + κ² A / 2ν. The field is then a sum
 * of independent Markov layers (Bolin, Simas and Xiong, 2024).
 *
 * <p>With p = ⌈α⌉, Q_t = B^(p−1) (B + shift_t) / weight_t. A whole α has the one layer Bᵖ.
 */
final class Precision {
  /** Beyond this condition number, B itself has lost its identity term. */
  private static final double MAX_CONDITION = 1e13;

  final int power;
  final RationalPower rational;
  final SparseMatrix[] layers;

  private final SparseMatrix base;
  private final double smoothness;
  private final double lengthScale;

  Precision(
      SparseMatrix operator,
      double exponent,
      double smoothness,
      double lengthScale,
      double rationalTolerance) {
    this.smoothness = smoothness;
    this.lengthScale = lengthScale;
    base = operator.affine(lengthScale * lengthScale / (2 * smoothness), 1);
    double condition = base.norm();
    if (!(condition < MAX_CONDITION)) {
      throw illConditioned("its precision is singular");
    }
    power = Math.max(1, (int) Math.ceil(exponent - RationalPower.NEARLY_WHOLE));
    double beta = Math.max(RationalPower.NEARLY_WHOLE, exponent - (power - 1));
    rational =
        beta > 1 - RationalPower.NEARLY_WHOLE
            ? new RationalPower(new double[] {1}, new double[] {0}, 0)
            : RationalPower.of(beta, condition, rationalTolerance);
    layers = new SparseMatrix[rational.weights().length];
    for (int t = 0; t < layers.length; t++) {
      double weight = rational.weights()[t];
      layers[t] = base.affine(1 / weight, rational.shifts()[t] / weight);
      for (int k = 1; k < power; k++) {
        layers[t] = layers[t].times(base);
      }
    }
  }

  /**
   * Overwrites X with Q_t⁻¹ X / weight_t, one factor at a time. That loses only the digits of B's
   * condition number and not those of its power, so it is the yardstick for the layer's own factor.
   */
  void solveByFactors(MarkovField field, int layer, Matrix x) {
    Elimination elimination = field.elimination(1, base);
    double shift = rational.shifts()[layer];
    SparseFactor factor = elimination.factor(base, -shift);
    factor.solve(x);
    if (shift != 0 && power > 1) {
      factor = elimination.factor(base, 0);
    }
    for (int k = 1; k < power; k++) {
      factor.solve(x);
    }
  }

  /** An estimate of the relative error that even {@link #solveByFactors} makes. */
  double leastError() {
    return Math.ulp(base.norm());
  }

  BadInputException illConditioned(String symptom) {
    return new BadInputException(
        "The length scale %.6g is too long for full resolution at smoothness %.6g: in double"
            + " precision %s. Use a shorter length scale, a lower smoothness, or reduced rank,"
            + " which suits so smooth a field.",
        lengthScale, smoothness, symptom);
  }
}
