package dev.whittle.space.support;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import dev.whittle.space.Space;

/** Random-phase features that check each point once, and not once for each phase. */
final class CheckedPhases extends RandomPhaseFeatures {
  private static final long serialVersionUID = 1L;

  private final Space space;

  CheckedPhases(Homogeneous space, int levels, int rank, long seed) {
    super(space, space.levels(levels), space.levelsAfter(levels), rank, seed);
    this.space = space;
  }

  @Override
  public Matrix features(Points points) {
    space.check(points);
    return super.features(points);
  }
}
