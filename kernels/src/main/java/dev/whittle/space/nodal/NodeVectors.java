package dev.whittle.space.nodal;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import java.io.Serializable;

/** A matrix with a row for each node, in blocks of consecutive nodes that may lie anywhere. */
public interface NodeVectors extends Serializable {
  /** Work on one block, which it must not change. */
  @FunctionalInterface
  interface Work extends Serializable {
    Matrix on(int firstNode, Matrix block);
  }

  /** The sum of the blocks' results. */
  Matrix sum(Work work);

  /** The blocks' results, one below another. */
  Matrix stack(Work work);

  /** The whole matrix. */
  Matrix whole();

  /** One block in this process. */
  record Held(Matrix whole) implements NodeVectors {
    @Override
    public Matrix sum(Work work) {
      return stack(work);
    }

    @Override
    public Matrix stack(Work work) {
      return Netlib.onAllCores(() -> work.on(0, whole));
    }
  }
}
