package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.Optional;

/**
 * A feature map: functions φ_j, each labelled with a level of the spectrum, and each with mean
 * square 1 over the space (for random features, in expectation). A kernel gives level l a variance
 * v_l, which its n_l functions share equally:
 *
 * <pre>
 * k(x, y) = Σ_l (v_l / n_l) Σ_(j in l) φ_j(x) φ_j(y)
 * </pre>
 *
 * <p>The functions never depend on the kernel, so one pass over the data serves every kernel.
 * Implementations are immutable and thread-safe.
 */
@Api
public interface Basis extends Serializable {
  /** The number of functions: the rank of the model. */
  int size();

  Spectrum spectrum();

  /** The level of each function, in increasing order. */
  @Internal
  int[] levels();

  /**
   * The functions at some points.
   *
   * @return φ_j(x_i) in row j and column i: a new matrix of {@link #size} rows
   * @throws BadInputException if a point is not in the space
   */
  Matrix features(Points points);

  /** What {@link Space#basis} needs to make this basis again, with no default left open. */
  Truncation truncation();

  /** The levels that the basis leaves out. Far ones may be lumped together, or estimated. */
  Spectrum omitted();

  /** What the basis is and how fine a detail it can draw, in a phrase for users. */
  String description();

  /** The coefficients of the constant function 1, if the basis holds it exactly. */
  @Internal
  default Optional<double[]> constant() {
    return Optional.empty();
  }

  /** Whether some points stand for derivatives, whose mean square is then not 1. */
  @Internal
  default boolean hasDerivatives() {
    return false;
  }

  /** The fastest way to fold rows into normal equations. */
  default Sketcher sketcher() {
    return Sketcher.general(this);
  }

  /** The fastest way to evaluate a posterior. */
  default Evaluator evaluator() {
    return Evaluator.general(this);
  }

  /** The same basis, in a form whose {@link #features} work in any process that it is sent to. */
  @Internal
  default Basis portable() {
    return this;
  }

  /** An empty sketch. */
  default Sketch newSketch() {
    return new Sketch(this, sketcher());
  }
}
