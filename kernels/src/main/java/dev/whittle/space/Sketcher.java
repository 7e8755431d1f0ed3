package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricMatrix;
import java.io.Serializable;
import java.util.Optional;

/** A way to compress rows, and to recover a basis's normal equations from what is left. */
public interface Sketcher extends Serializable {
  /** Feature blocks and {@code dsyrk}: works for any basis, at a cost of rank² for each row. */
  static Sketcher general(Basis basis) {
    return new FeatureSketcher(basis, true);
  }

  Accumulator newAccumulator(int channels);

  /** The same for a task that keeps several accumulators, which divide its scratch memory. */
  default Sketcher sharedBy(int accumulators) {
    return this;
  }

  /** Whether all rows measure one thing, so that a typical value can be taken off them. */
  default boolean sharesUnit() {
    return true;
  }

  /** ΦᵀWΦ. */
  SymmetricMatrix gram(double[] quadratic);

  /** ΦᵀWΦ a block at a time. Unless a sketcher knows better, it is first formed whole. */
  default Blocks blocks(double[] quadratic) {
    SymmetricMatrix gram = gram(quadratic);
    return (row, column, height, width) ->
        Matrix.tabulate(height, width, (i, j) -> gram.get(row + i, column + j));
  }

  /** A matrix whose blocks any process can work out. */
  interface Blocks extends Serializable {
    Matrix block(int row, int column, int height, int width);
  }

  /**
   * ΦᵀWΦ a few columns at a time, for a basis whose functions are too large to send with {@link
   * #blocks}.
   */
  default Optional<Columns> columns(double[] quadratic) {
    return Optional.empty();
  }

  /** A symmetric matrix whose columns only this process can work out. */
  interface Columns {
    /** Some consecutive columns, down to at least the diagonal of the last. */
    Matrix of(int first, int count);
  }

  /**
   * If the quadratic sums are ΦᵀWΦ itself, a sketcher that leaves them empty. It serves callers who
   * sum that matrix in pieces.
   */
  default Optional<Sketcher> withoutGram() {
    return Optional.empty();
  }

  /** ΦᵀWZ, with a column for each channel. */
  Matrix project(double[][] linear);

  /** The memory that one task needs for the pass, roughly. */
  double accumulatorBytes();

  /** The nodes of a finite space that have observations, if the sums tell. */
  default int[] observedNodes(Sums sums) {
    return new int[0];
  }

  /** A row of the basis's functions for each of those nodes, if rows are located by node alone. */
  default Optional<Matrix> observedFeatures(Sums sums) {
    return Optional.empty();
  }
}
