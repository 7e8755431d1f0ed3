package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;

/** One or more functions on a space, evaluated together. Thread-safe. */
public interface Field extends Serializable {
  /** A row for each point and a column for each function. */
  Matrix at(Points points);
}
