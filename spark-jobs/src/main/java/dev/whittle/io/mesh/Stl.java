package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.stream.IntStream;

/** STL, which gives each triangle vertices of its own. Cleaning joins them. */
final class Stl {
  /** Eighty free bytes, and the number of triangles. */
  private static final int HEADER = 84;

  /** A normal, three vertices and two spare bytes. */
  private static final int TRIANGLE = 50;

  private Stl() {}

  /** By its length, since the header of a binary file may begin with "solid" too. */
  static boolean isBinary(byte[] bytes) {
    return bytes.length >= HEADER && bytes.length == length(bytes);
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long length(byte[] bytes) {
    return HEADER + TRIANGLE * Integer.toUnsignedLong(buffer(bytes).getInt(HEADER - 4));
  }

  static Polygons readBinary(byte[] bytes) {
    if (bytes.length < HEADER || bytes.length < length(bytes)) {
      throw Cursor.truncated();
    }
    if (bytes.length >= length(bytes) + TRIANGLE) {
      throw new BadInputException(
          "The file holds more triangles than its header counts. Export it again.");
    }
    ByteBuffer data = buffer(bytes);
    Polygons polygons = new Polygons();
    for (int start = HEADER; start + TRIANGLE <= bytes.length; start += TRIANGLE) {
      for (int at = start + 12; at < start + 48; at += 12) {
        polygons.corner(polygons.vertexCount());
        polygons.vertex(data.getFloat(at), data.getFloat(at + 4), data.getFloat(at + 8));
      }
      polygons.endFace();
    }
    return polygons;
  }

  static Polygons readText(Cursor cursor) {
    Polygons polygons = new Polygons();
    boolean closed = false;
    while (cursor.hasWord()) {
      String keyword = cursor.word().toLowerCase(Locale.ROOT);
      closed = keyword.equals("endsolid");
      switch (keyword) {
        case "solid", "endsolid", "color" -> cursor.skipLine();
        case "vertex" -> {
          polygons.corner(polygons.vertexCount());
          cursor.vertexInto(polygons);
        }
        case "endloop" -> polygons.endFace();
        case "normal" -> IntStream.range(0, 3).forEach(axis -> cursor.wordOnLine());
        case "facet", "outer", "loop", "endfacet" -> {}
        default -> throw cursor.unexpected(keyword, "a keyword of STL");
      }
    }
    if (!closed) {
      throw Cursor.truncated();
    }
    return polygons;
  }
}
