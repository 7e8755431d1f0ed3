package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import java.io.Serializable;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A domain for Gaussian processes. Inference and the jobs see no more of a space than this. */
@Api
public interface Space extends Serializable {
  /** The number of coordinates of a point. */
  int coordinates();

  /** The first levels of the Laplacian. */
  Levels levels(int count);

  /** The most levels that {@link #levels} can give. */
  @Internal
  default int maxLevels() {
    return 100_000;
  }

  /** The basis that a truncation asks for, with this space's defaults for what it leaves open. */
  Basis basis(Truncation truncation);

  /** Points drawn independently: uniformly, or about an origin if the volume is infinite. */
  Points randomPoints(int count, RandomGenerator random);

  /** Refuses point i of a block if it is not in the space. By default, any finite one is. */
  default void check(Points points, int i) {
    for (int c = 0; c < points.dimension(); c++) {
      if (!Double.isFinite(points.get(i, c))) {
        throw Checks.refusal(points, i, "finite");
      }
    }
  }

  /** Refuses a block with the wrong number of coordinates, or with a point outside the space. */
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
