package dev.whittle.space;

import java.io.Serializable;
import java.util.random.RandomGenerator;

/** A domain for Gaussian processes. Inference and the jobs see no more of a space than this. */
public interface Space extends Serializable {
  /** The number of coordinates of a point. */
  int coordinates();

  /** The first levels of the Laplacian. */
  Levels levels(int count);

  /** The basis that a truncation asks for, with this space's defaults for what it leaves open. */
  Basis basis(Truncation truncation);

  /** Points drawn independently and uniformly. */
  Points randomPoints(int count, RandomGenerator random);
}
