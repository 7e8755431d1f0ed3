package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.io.Serializable;
import java.util.Optional;

/** A way to turn a posterior over a basis's coefficients into fields. */
public interface Evaluator {
  /** Feature blocks: works for any basis, at a cost of rank² for each variance. */
  static Evaluator general(Basis basis) {
    return new FeatureEvaluator(basis);
  }

  /** The functions φ(x)ᵀc, one for each column c. */
  Field expansion(Matrix coefficients);

  /**
   * Compresses the function φ(x)ᵀ R Rᵀ φ(x) into a table that a model can store. The root R may be
   * overwritten.
   */
  double[] tabulateVariance(UpperTriangle root);

  /** The table of φ(x)ᵀ(S − N Nᵀ)φ(x), from the diagonal of S½ and N, if that is quicker. */
  default Optional<double[]> tabulateVariance(double[] scales, Matrix reduction) {
    return Optional.empty();
  }

  /** The table as a sum over the root's columns. Without that, the table is the root itself. */
  default Optional<Squares> squares() {
    return Optional.empty();
  }

  /** Tabulates Σ (φ(x)ᵀr)² over columns r, which may leave out their trailing zeros. */
  interface Squares {
    double[] of(Matrix columns);
  }

  /** Squares that any process can work out. */
  interface PortableSquares extends Squares, Serializable {}

  /** The function that {@link #tabulateVariance} compressed. */
  Field variance(double[] table);
}
