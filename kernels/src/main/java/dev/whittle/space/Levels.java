package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.Internal;
import java.io.Serializable;

/**
 * The first levels of a space. A level is a set of m_l eigenfunctions f of the Laplacian that share
 * the eigenvalue λ_l. A kernel needs only their sum
 *
 * <pre>
 * G_l(x, y) = Σ_f f(x) f(y)
 * </pre>
 *
 * <p>which an addition theorem often gives without a basis. Get levels from {@link Space#levels},
 * and pass them to {@code Matern.matrix}. They are immutable and thread-safe.
 */
@Api
public interface Levels extends Serializable {
  Spectrum spectrum();

  /**
   * Writes, for each level, the mean of f(x_i) f(y_j) over the level's eigenfunctions f, which have
   * mean square 1 over the space. On a homogeneous space this is the zonal function, 1 at x = y.
   */
  @Internal
  void correlations(Points x, int i, Points y, int j, double[] byLevel);

  /**
   * The log of the number of real functions that each level's correlation averages over. That is
   * its multiplicity, unless conjugate levels share their functions.
   */
  @Internal
  default double[] logRanks() {
    return spectrum().logMultiplicities();
  }

  /** The levels of a basis, summed function by function. */
  static Levels of(Basis basis) {
    return new SummedLevels(basis);
  }
}
