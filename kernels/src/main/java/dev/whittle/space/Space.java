package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import java.io.Serializable;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A domain for Gaussian processes: a set of points with a Laplacian. Each space states how a point
 * is written, its eigenvalues λ, and the d of the Matérn density (2ν/κ² + λ)^(−ν − d/2).
 *
 * <p>{@link #levels} and {@link #exactKernel} give kernel matrices, and {@link #basis} gives the
 * features that regression uses. Spaces are immutable and thread-safe.
 */
@Api
public interface Space extends Serializable {
  /** The number of coordinates of a point. */
  int coordinates();

  /**
   * The first levels of the Laplacian, in order of eigenvalue. On a space of infinite volume, each
   * is one random frequency.
   *
   * @param count 1 or more
   * @throws BadInputException if the space cannot give so many
   */
  Levels levels(int count);

  /** The most levels that {@link #levels} can give. */
  @Internal
  default int maxLevels() {
    return 100_000;
  }

  /**
   * The basis that a truncation asks for, with this space's defaults for what it leaves open.
   *
   * @throws BadInputException if the degree or the rank is outside the space's limits, or they
   *     disagree
   */
  Basis basis(Truncation truncation);

  /** Points drawn independently: uniformly, or about an origin if the volume is infinite. */
  Points randomPoints(int count, RandomGenerator random);

  /**
   * Checks point i of a block that has the right number of coordinates. By default, any finite
   * point passes. A point may miss an equation of its manifold by about 1e-6.
   *
   * @throws BadInputException if it is not in the space
   */
  default void check(Points points, int i) {
    for (int c = 0; c < points.dimension(); c++) {
      if (!Double.isFinite(points.get(i, c))) {
        throw Checks.refusal(points, i, "finite");
      }
    }
  }

  /**
   * Checks every point of a block.
   *
   * @throws BadInputException if the number of coordinates is wrong, or a point is not in the space
   */
  default void check(Points points) {
    if (points.dimension() != coordinates()) {
      throw new BadInputException(
          "A point of this space has %d coordinates, not %d.", coordinates(), points.dimension());
    }
    for (int i = 0; i < points.count(); i++) {
      check(points, i);
    }
  }

  /** The untruncated kernel, where a formula for it is known. */
  default Optional<ExactKernel> exactKernel() {
    return Optional.empty();
  }

  /** The space's place in Euclidean space, if it has one that full resolution can use. */
  default Optional<Embedding> embedding() {
    return Optional.empty();
  }

  /** The directions along which derivatives are taken, if the space has some. */
  default Optional<Directions> directions() {
    return Optional.empty();
  }
}
