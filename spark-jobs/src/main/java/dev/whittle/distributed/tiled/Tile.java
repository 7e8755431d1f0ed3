package dev.whittle.distributed.tiled;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.function.Consumer;

/**
 * One block of an upper triangle, at a row and column that count tiles. Its entries never change
 * once Spark has it. Below the diagonal, a symmetric matrix's are undefined and a triangle's zero.
 */
@DefaultSerializer(JavaSerializer.class)
record Tile(int row, int column, Matrix entries) implements Serializable {
  Tile with(Matrix other) {
    return new Tile(row, column, other);
  }

  /** A copy after some work in place. */
  Tile changed(Consumer<Matrix> work) {
    Matrix copy = entries.copy();
    work.accept(copy);
    return with(copy);
  }
}
