package dev.whittle.linalg.eigen;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/**
 * Room for Krylov bases, which one task leaves to the next in its process. Fresh memory of that
 * size would take a tenth of a task's time to map and clear.
 */
final class SpareColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int rows;
  private final int columns;
  private final transient Queue<SoftReference<Matrix>> spare = new ConcurrentLinkedQueue<>();

  /** Keeps matrices of this size. Work that needs a wider one gets its own. */
  SpareColumns(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Lends some columns, whose entries are undefined. The result must not be a view of them. */
  <T> T lend(int count, Function<Matrix, T> work) {
    if (count > columns) {
      spare.clear();
      return work.apply(Matrix.zeros(rows, count));
    }
    SoftReference<Matrix> left = spare.poll();
    Matrix kept = left == null ? null : left.get();
    Matrix room = kept == null ? Matrix.zeros(rows, columns) : kept;
    T result = work.apply(room.columnRange(0, count));
    spare.add(new SoftReference<>(room));
    return result;
  }

  private Object readResolve() {
    return new SpareColumns(rows, columns);
  }
}
