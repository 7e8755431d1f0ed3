package dev.whittle.linalg;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A matrix as it is serialised: its own entries alone, copied in bulk. Java would convert them one
 * at a time, which takes several times as long.
 */
final class SerialMatrix implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int PIECE = 1 << 12;

  private transient Matrix matrix;

  /** The entries must follow each other in the matrix's array. */
  SerialMatrix(Matrix matrix) {
    this.matrix = matrix;
  }

  private static ByteBuffer buffer(int entries) {
    return ByteBuffer.allocate(Double.BYTES * Math.min(PIECE, entries))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeInt(matrix.rows());
    out.writeInt(matrix.columns());
    int entries = matrix.rows() * matrix.columns();
    ByteBuffer bytes = buffer(entries);
    for (int at = 0; at < entries; at += PIECE) {
      int count = Math.min(PIECE, entries - at);
      bytes.asDoubleBuffer().put(matrix.data, matrix.offset + at, count);
      out.write(bytes.array(), bytes.arrayOffset(), Double.BYTES * count);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    matrix = Matrix.zeros(in.readInt(), in.readInt());
    int entries = matrix.rows() * matrix.columns();
    ByteBuffer bytes = buffer(entries);
    for (int at = 0; at < entries; at += PIECE) {
      int count = Math.min(PIECE, entries - at);
      in.readFully(bytes.array(), bytes.arrayOffset(), Double.BYTES * count);
      bytes.asDoubleBuffer().get(matrix.data, at, count);
    }
  }

  private Object readResolve() {
    return matrix;
  }
}
