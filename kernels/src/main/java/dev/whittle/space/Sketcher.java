package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.io.Serializable;

/** A way to compress rows, and to recover a basis's normal equations from what is left. */
public interface Sketcher extends Serializable {
  /** Feature blocks and {@code dsyrk}: works for any basis, at a cost of rank² for each row. */
  static Sketcher general(Basis basis) {
    return new FeatureSketcher(basis);
  }

  Accumulator newAccumulator(int channels);

  /** ΦᵀWΦ. */
  SymmetricMatrix gram(double[] quadratic);

  /** ΦᵀWZ, with a column for each channel. */
  Matrix project(double[][] linear);

  /** The memory that one task needs for the pass, roughly. */
  double accumulatorBytes();
}
