package dev.whittle.io.mesh;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;

/** Geomview's OFF in three dimensions, as text or binary. */
final class Off {
  /** The prefixes add texture coordinates, a colour and a normal to each vertex. */
  static final Pattern KEYWORD = Pattern.compile("(ST)?C?N?4?n?OFF\\d*");

  private Off() {}

  static Polygons read(Cursor cursor) {
    String keyword = cursor.word();
    int end = keyword.indexOf("OFF");
    String prefix = keyword.substring(0, end);
    if (prefix.contains("4") || prefix.contains("n")) {
      throw cursor.unexpected(keyword, "the keyword of a three-dimensional OFF file");
    }
    // Some collections leave out the line break between the keyword and the first count.
    String first = end + 3 < keyword.length() ? keyword.substring(end + 3) : cursor.word();
    if (first.equals("BINARY")) {
      int extras =
          (prefix.contains("ST") ? 2 : 0)
              + (prefix.contains("C") ? 4 : 0)
              + (prefix.contains("N") ? 3 : 0);
      try {
        return readBinary(cursor.binary(ByteOrder.BIG_ENDIAN), extras);
      } catch (BufferUnderflowException e) {
        throw Cursor.truncated().because(e);
      }
    }
    return readText(cursor, first);
  }

  /** Reads on from the number of vertices, with which a file may begin. */
  static Polygons readText(Cursor cursor, String first) {
    int vertices = cursor.count(first);
    int faces = cursor.count(cursor.word());
    cursor.skipLine();
    Polygons polygons = new Polygons();
    for (int v = 0; v < vertices; v++) {
      if (!cursor.hasWord()) {
        throw Cursor.truncated();
      }
      cursor.vertexInto(polygons);
      cursor.skipLine();
    }
    for (int f = 0; f < faces; f++) {
      for (int left = cursor.count(cursor.word()); left > 0; left--) {
        polygons.corner(cursor.integer(cursor.word()));
      }
      polygons.endFace();
      cursor.skipLine();
    }
    if (cursor.hasWord()) {
      throw cursor.unexpected(cursor.word(), "the end of the file, by the counts in its header,");
    }
    return polygons;
  }

  /** Each face ends with the number of its colour's components, and then those. */
  private static Polygons readBinary(ByteBuffer data, int extras) {
    int vertices = data.getInt();
    int faces = data.getInt();
    skip(data, 1);
    Polygons polygons = new Polygons();
    for (int v = 0; v < vertices; v++) {
      polygons.vertex(data.getFloat(), data.getFloat(), data.getFloat());
      skip(data, extras);
    }
    for (int f = 0; f < faces; f++) {
      for (int left = data.getInt(); left > 0; left--) {
        polygons.corner(data.getInt());
      }
      polygons.endFace();
      skip(data, data.getInt());
    }
    return polygons;
  }

  private static void skip(ByteBuffer data, int words) {
    if (words < 0 || words > data.remaining() / 4) {
      throw Cursor.truncated();
    }
    data.position(data.position() + 4 * words);
  }
}
