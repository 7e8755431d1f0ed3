package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Stanford's PLY, as text or in either byte order. Other elements and properties are skipped. */
final class Ply {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final List<String> CORNERS = List.of("vertex_indices", "vertex_index");

  private Ply() {}

  /** How one type of number is read from binary data. */
  private interface Type extends ToDoubleFunction<ByteBuffer> {}

  /**
   * @param length the type of a list's length; null for a single number
   */
  private record Column(String name, @Nullable Type length, Type type) {}

  private record Element(String name, int count, List<Column> columns) {}

  static Polygons read(Cursor cursor) {
    cursor.skipLine();
    String format = "";
    List<Element> elements = new ArrayList<>();
    for (String keyword = cursor.word(); !keyword.equals("end_header"); keyword = cursor.word()) {
      if (keyword.equals("format")) {
        format = cursor.wordOnLine();
      } else if (keyword.equals("element")) {
        elements.add(
            new Element(cursor.wordOnLine(), cursor.count(cursor.wordOnLine()), new ArrayList<>()));
      } else if (keyword.equals("property") && !elements.isEmpty()) {
        elements.get(elements.size() - 1).columns.add(column(cursor));
      }
      cursor.skipLine();
    }
    ToDoubleFunction<Type> next =
        switch (format) {
          case "ascii" -> type -> cursor.number(cursor.word());
          case "binary_little_endian" -> from(cursor.binary(ByteOrder.LITTLE_ENDIAN));
          case "binary_big_endian" -> from(cursor.binary(ByteOrder.BIG_ENDIAN));
          default ->
              throw new BadInputException(
                  "The header must give the format ascii, binary_little_endian or"
                      + " binary_big_endian.");
        };
    Polygons polygons = new Polygons();
    try {
      elements.forEach(element -> read(element, next, polygons));
    } catch (BufferUnderflowException e) {
      throw Cursor.truncated().because(e);
    }
    if (format.equals("ascii") && cursor.hasWord()) {
      throw cursor.unexpected(cursor.word(), "the end of the file, by the counts in its header,");
    }
    return polygons;
  }

  private static ToDoubleFunction<Type> from(ByteBuffer data) {
    return type -> type.applyAsDouble(data);
  }

  private static Column column(Cursor cursor) {
    String first = cursor.wordOnLine();
    Type length = first.equals("list") ? type(cursor, cursor.wordOnLine()) : null;
    Type type = type(cursor, length == null ? first : cursor.wordOnLine());
    return new Column(cursor.wordOnLine(), length, type);
  }

  private static Type type(Cursor cursor, String name) {
    return switch (name) {
      case "char", "int8" -> ByteBuffer::get;
      case "uchar", "uint8" -> data -> Byte.toUnsignedInt(data.get());
      case "short", "int16" -> ByteBuffer::getShort;
      case "ushort", "uint16" -> ByteBuffer::getChar;
      case "int", "int32" -> ByteBuffer::getInt;
      case "uint", "uint32" -> data -> (double) Integer.toUnsignedLong(data.getInt());
      case "float", "float32" -> ByteBuffer::getFloat;
      case "double", "float64" -> ByteBuffer::getDouble;
      default -> throw cursor.unexpected(name, "a type of PLY");
    };
  }

  private static void read(Element element, ToDoubleFunction<Type> next, Polygons polygons) {
    boolean vertices = element.name.equals("vertex");
    boolean faces = element.name.equals("face");
    if (vertices
        && !element.columns.stream()
            .filter(column -> column.length == null)
            .map(Column::name)
            .toList()
            .containsAll(AXES)) {
      throw new BadInputException(
          "The vertices need the properties x, y and z. Export the mesh again.");
    }
    if (element.name.equals("tristrips") && element.count > 0) {
      throw new BadInputException(
          "The mesh is stored as triangle strips. Export it with plain faces.");
    }
    double[] position = new double[3];
    // A row with no properties takes no bytes, so the file's size would not bound their number.
    for (int row = 0; row < element.count && !element.columns.isEmpty(); row++) {
      for (Column column : element.columns) {
        boolean corners = faces && column.length != null && CORNERS.contains(column.name);
        int axis = column.length == null ? AXES.indexOf(column.name) : -1;
        for (int left = column.length == null ? 1 : whole(next.applyAsDouble(column.length), row);
            left > 0;
            left--) {
          double value = next.applyAsDouble(column.type);
          if (corners) {
            polygons.corner(whole(value, row));
          } else if (axis >= 0) {
            position[axis] = value;
          }
        }
      }
      if (vertices) {
        polygons.vertex(position[0], position[1], position[2]);
      } else if (faces) {
        polygons.endFace();
      }
    }
  }

  private static int whole(double value, int row) {
    if (!Checks.isIndex(value, Integer.MAX_VALUE)) {
      throw new BadInputException(
          "The list in row %d of an element has %s where a count or an index belongs. Export the"
              + " mesh again.",
          row + 1, value);
    }
    return (int) value;
  }
}
