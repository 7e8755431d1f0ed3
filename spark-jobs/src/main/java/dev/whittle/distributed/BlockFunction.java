package dev.whittle.distributed;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.io.Serializable;

/** Computes new columns for a block of targets. */
@FunctionalInterface
public interface BlockFunction extends Serializable {
  /** A row for each target and a column for each output. */
  Matrix apply(Points targets, double[][] covariates);
}
