package dev.whittle.io.netcdf.format;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes the header of a 64-bit offset NetCDF-3 file. */
public final class ClassicWriter {
  /** The most bytes that a variable may have, in all or in one record. */
  public static final long MAX_BYTES = (1L << 32) - 4;

  /** A variable to declare. */
  public record Declaration(
      String name, ValueType type, List<Dimension> dimensions, Map<String, Attribute> attributes) {}

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final DataOutputStream out = new DataOutputStream(bytes);

  private ClassicWriter() {}

  /**
   * The header. The values must follow it as big-endian numbers, each variable's with its {@link
   * #padding}, in the order of {@code variables}, which lists those along {@code unlimited} last;
   * these take turns, one record at a time.
   */
  public static byte[] header(
      List<Declaration> variables, @Nullable Dimension unlimited, Map<String, Attribute> attributes)
      throws IOException {
    // The header holds offsets that depend on its own length, which does not depend on them.
    int length = new ClassicWriter().encode(variables, unlimited, attributes, 0).length;
    return new ClassicWriter().encode(variables, unlimited, attributes, length);
  }

  /** What follows so many bytes, to make a multiple of four. */
  public static byte[] padding(long length) {
    return new byte[(int) (ClassicReader.padded(length) - length)];
  }

  private byte[] encode(
      List<Declaration> variables,
      @Nullable Dimension unlimited,
      Map<String, Attribute> attributes,
      long dataStart)
      throws IOException {
    List<Dimension> dimensions =
        variables.stream().flatMap(v -> v.dimensions().stream()).distinct().toList();
    out.write(new byte[] {'C', 'D', 'F', 2});
    out.writeInt(unlimited == null ? 0 : (int) unlimited.length());
    list(ClassicReader.DIMENSIONS, dimensions.size());
    for (Dimension dimension : dimensions) {
      text(dimension.name());
      out.writeInt(dimension.equals(unlimited) ? 0 : (int) dimension.length());
    }
    attributes(attributes);
    list(ClassicReader.VARIABLES, variables.size());
    long begin = dataStart;
    for (Declaration variable : variables) {
      text(variable.name());
      out.writeInt(variable.dimensions().size());
      long size = variable.type().bytes();
      for (Dimension dimension : variable.dimensions()) {
        out.writeInt(dimensions.indexOf(dimension));
        size *= dimension.equals(unlimited) ? 1 : dimension.length();
      }
      attributes(variable.attributes());
      size = ClassicReader.padded(size);
      out.writeInt(ClassicReader.TYPES.indexOf(variable.type()) + 1);
      out.writeInt((int) size);
      out.writeLong(begin);
      begin += size;
    }
    return bytes.toByteArray();
  }

  private void attributes(Map<String, Attribute> attributes) throws IOException {
    list(ClassicReader.ATTRIBUTES, attributes.size());
    for (Map.Entry<String, Attribute> entry : attributes.entrySet()) {
      Attribute attribute = entry.getValue();
      text(entry.getKey());
      out.writeInt(ClassicReader.TYPES.indexOf(attribute.type()) + 1);
      if (attribute.type().isNumeric()) {
        byte[] numbers = attribute.type().encode(attribute.numbers());
        out.writeInt(attribute.numbers().length);
        out.write(numbers);
        out.write(padding(numbers.length));
      } else {
        text(attribute.text());
      }
    }
  }

  private void list(int tag, int count) throws IOException {
    out.writeInt(count == 0 ? 0 : tag);
    out.writeInt(count);
  }

  private void text(String text) throws IOException {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(utf8.length);
    out.write(Arrays.copyOf(utf8, (int) ClassicReader.padded(utf8.length)));
  }
}
