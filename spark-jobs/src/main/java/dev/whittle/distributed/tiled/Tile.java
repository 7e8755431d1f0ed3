package dev.whittle.distributed.tiled;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import dev.whittle.linalg.Matrix;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.function.Consumer;

/**
 * One block of an upper triangle, at a row and column that count tiles. Below the diagonal, a
 * symmetric matrix's entries are undefined and a triangle's zero. Only {@link #advanced} changes
 * them once Spark has the tile.
 */
@DefaultSerializer(JavaSerializer.class)
final class Tile implements Serializable {
  /** Stands for the step while work is under way, and for good if that work fails. */
  private static final int UNFINISHED = -2;

  private final int row;
  private final int column;
  private final Matrix entries;

  /** The last step of a sweep that worked on these entries, or −1. */
  private int step = -1;

  Tile(int row, int column, Matrix entries) {
    this.row = row;
    this.column = column;
    this.entries = entries;
  }

  int row() {
    return row;
  }

  int column() {
    return column;
  }

  Matrix entries() {
    return entries;
  }

  Tile with(Matrix other) {
    return new Tile(row, column, other);
  }

  /**
   * The tile after step k of a sweep, which works in place. Spark may run a task twice, so a step
   * that the tile has had is not done again.
   */
  synchronized Tile advanced(int k, Consumer<Matrix> work) {
    if (step == UNFINISHED) {
      throw new IllegalStateException("An earlier task failed halfway through a tile.");
    }
    if (step < k) {
      step = UNFINISHED;
      work.accept(entries);
      step = k;
    }
    return this;
  }

  /** Another executor may fetch the tile while a step works on it. */
  private synchronized void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
  }
}
