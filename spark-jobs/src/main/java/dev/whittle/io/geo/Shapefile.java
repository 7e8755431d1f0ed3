package dev.whittle.io.geo;

import dev.whittle.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads the polylines of an ESRI shapefile, after its Technical Description (1998), with their
 * dBASE table.
 */
public final class Shapefile {
  private static final int HEADER_BYTES = 100;

  /** PolyLine, and the same with Z and with M, which follow the points. */
  private static final Set<Integer> POLYLINES = Set.of(3, 13, 23);

  private static final int FIELD_BYTES = 32;
  private static final int END_OF_FIELDS = 0x0d;

  /** The files of one shapefile. */
  @FunctionalInterface
  public interface Parts {
    /** The bytes of the one with an extension in lower case, if it is there. */
    Optional<byte[]> read(String extension) throws IOException;
  }

  private record Field(String name, char type, int start, int width) {}

  private Shapefile() {}

  public static Features read(Parts parts, String file) throws IOException {
    byte[] table =
        parts
            .read("dbf")
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The shapefile %s has no .dbf beside it. Copy all its files.", file));
    try {
      List<List<double[]>> shapes =
          shapes(
              ByteBuffer.wrap(
                  parts.read("shp").orElseThrow(() -> new FileNotFoundException(file))));
      List<Optional<Map<String, String>>> rows =
          rows(ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN), charset(parts, table));
      if (rows.size() != shapes.size()) {
        throw new BadInputException(
            "The shapefile %s has %,d shapes, but its .dbf has %,d rows. Copy all its files again.",
            file, shapes.size(), rows.size());
      }
      return new Features(
          IntStream.range(0, rows.size())
              .boxed()
              .flatMap(
                  k -> rows.get(k).map(row -> new Features.Feature(row, shapes.get(k))).stream())
              .toList(),
          parts
              .read("prj")
              .map(bytes -> new String(bytes, StandardCharsets.ISO_8859_1))
              .orElse(null));
    } catch (IndexOutOfBoundsException e) {
      throw new BadInputException(
              "The shapefile %s is truncated or damaged. Copy or download it again.", file)
          .because(e);
    }
  }

  /** The parts of the one shapefile in a zip archive. */
  public static Parts zipped(InputStream archive, String file) throws IOException {
    Map<String, byte[]> entries = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(archive, StandardCharsets.ISO_8859_1)) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        String name = entry.getName().toLowerCase(Locale.ROOT);
        if (name.matches(".*\\.(shp|dbf|prj|cpg)") && !name.startsWith("__macosx")) {
          entries.put(name, zip.readAllBytes());
        }
      }
    }
    List<String> layers = entries.keySet().stream().filter(name -> name.endsWith(".shp")).toList();
    if (layers.size() != 1) {
      throw new BadInputException(
          "%s is a zip archive with %s. Unpack it, and name the file of the roads.",
          file, layers.isEmpty() ? "no shapefile" : "the shapefiles " + layers);
    }
    return extension ->
        Optional.ofNullable(entries.get(layers.get(0).replaceFirst("shp$", extension)));
  }

  /** A record's header is big-endian and counts 16-bit words. Its contents are little-endian. */
  private static List<List<double[]>> shapes(ByteBuffer bytes) {
    List<List<double[]>> shapes = new ArrayList<>();
    for (int at = HEADER_BYTES, end = 2 * bytes.getInt(24); at < end; ) {
      ByteBuffer record =
          bytes.slice(at + 8, 2 * bytes.getInt(at + 4)).order(ByteOrder.LITTLE_ENDIAN);
      shapes.add(POLYLINES.contains(record.getInt(0)) ? polylines(record) : List.of());
      at += 8 + record.capacity();
    }
    return shapes;
  }

  /**
   * After the type and a box come the counts of parts and of points, each part's first point, and
   * the points.
   */
  private static List<double[]> polylines(ByteBuffer record) {
    int parts = Objects.checkIndex(record.getInt(36), record.capacity() / 4);
    int points = Objects.checkIndex(record.getInt(40), record.capacity() / 16);
    List<double[]> lines = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      int first = record.getInt(44 + 4 * part);
      int end = part + 1 < parts ? record.getInt(48 + 4 * part) : points;
      Objects.checkFromToIndex(first, end, points);
      if (end - first >= 2) {
        lines.add(
            IntStream.range(2 * first, 2 * end)
                .mapToDouble(k -> record.getDouble(44 + 4 * parts + 8 * k))
                .toArray());
      }
    }
    return lines;
  }

  /**
   * The one that the .cpg names. Without that, UTF-8 if the table can be, and else Windows-1252.
   */
  private static Charset charset(Parts parts, byte[] table) throws IOException {
    String name =
        parts
            .read("cpg")
            .map(bytes -> new String(bytes, StandardCharsets.ISO_8859_1).strip())
            .orElse("")
            .replaceFirst("^(ANSI )?(125\\d)$", "windows-$2")
            .replaceFirst("^8859-?", "ISO-8859-");
    if (name.matches("\\p{Alnum}[-\\w]*") && Charset.isSupported(name)) {
      return Charset.forName(name);
    }
    int start =
        Math.min(
            table.length,
            Short.toUnsignedInt(ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN).getShort(8)));
    return new String(table, start, table.length - start, StandardCharsets.UTF_8).indexOf(0xfffd)
            < 0
        ? StandardCharsets.UTF_8
        : Charset.forName("windows-1252");
  }

  /** A row that is marked as deleted is empty. */
  private static List<Optional<Map<String, String>>> rows(ByteBuffer table, Charset charset) {
    List<Field> fields = new ArrayList<>();
    for (int at = FIELD_BYTES, start = 1; table.get(at) != END_OF_FIELDS; at += FIELD_BYTES) {
      int width = Byte.toUnsignedInt(table.get(at + 16));
      fields.add(new Field(text(table, at, 11, charset), (char) table.get(at + 11), start, width));
      start += width;
    }
    int width = Math.max(1, Short.toUnsignedInt(table.getShort(10)));
    List<Optional<Map<String, String>>> rows = new ArrayList<>();
    for (int at = Short.toUnsignedInt(table.getShort(8));
        rows.size() < table.getInt(4);
        at += width) {
      Map<String, String> row = new LinkedHashMap<>();
      for (Field field : fields) {
        value(field, text(table, at + field.start, field.width, charset))
            .ifPresent(text -> row.put(field.name, text));
      }
      rows.add(table.get(at) == '*' ? Optional.empty() : Optional.of(row));
    }
    return rows;
  }

  private static String text(ByteBuffer table, int at, int width, Charset charset) {
    return StringUtils.substringBefore(charset.decode(table.slice(at, width)).toString(), "\0")
        .strip();
  }

  private static Optional<String> value(Field field, String text) {
    String value =
        switch (field.type) {
          case 'L' -> text.matches("[TtYy]") ? "true" : text.matches("[FfNn]") ? "false" : "";
          // Stars stand for no number, and a real is padded with zeros.
          case 'N', 'F' ->
              text.startsWith("*")
                  ? ""
                  : text.replaceFirst("^(-?\\d+)\\.0*$|^(-?\\d+\\.\\d*?)0+$", "$1$2");
          default -> text;
        };
    return Optional.of(value).filter(present -> !present.isEmpty());
  }
}
