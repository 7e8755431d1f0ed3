package dev.whittle.linalg.eigen;

import java.io.Serializable;

/** An independent, deterministic share of a plan. It is a few bytes: the plan holds the matrix. */
public sealed interface EigenTask extends Serializable permits Slice, DenseBatch {
  /** Computes this task's pairs on one thread. The plan must be the one that made the task. */
  Eigenpairs run(EigenPlan plan);
}
