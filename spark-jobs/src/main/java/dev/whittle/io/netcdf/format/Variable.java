package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A named array of an open file. Not thread-safe. */
public final class Variable {
  private final FileBytes file;
  private final String path;
  private final List<Dimension> dimensions;
  private final Map<String, Attribute> attributes;
  private final Encoding encoding;
  private final Storage storage;

  Variable(
      FileBytes file,
      String path,
      List<Dimension> dimensions,
      Map<String, Attribute> attributes,
      Encoding encoding,
      Storage storage) {
    this.file = file;
    this.path = path;
    this.dimensions = List.copyOf(dimensions);
    this.attributes = attributes;
    this.encoding = encoding;
    this.storage = storage;
  }

  /** The name, after those of its groups: {@code swath/sst}. */
  public String path() {
    return path;
  }

  /** The name without the groups. */
  public String name() {
    return path.substring(group().length());
  }

  /** The groups, each followed by a slash; empty at the root. */
  public String group() {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  public List<Dimension> dimensions() {
    return dimensions;
  }

  public ValueType type() {
    return encoding.type();
  }

  /** Whether cells that nobody wrote were given the fill value. */
  public boolean prefilled() {
    return encoding.prefilled();
  }

  /** The shape of the blocks that must be read whole; zeros if there are none. */
  public long[] grain() {
    return encoding.grain().clone();
  }

  public Box whole() {
    return Box.whole(dimensions.stream().mapToLong(Dimension::length).toArray());
  }

  /** Whether this is the variable that labels its one dimension. */
  public boolean isCoordinate() {
    return dimensions.size() == 1 && dimensions.get(0).name().equals(name());
  }

  public Optional<Attribute> attribute(String name) {
    return Optional.ofNullable(attributes.get(name));
  }

  /** A text attribute; empty if there is none. */
  public String text(String attribute) {
    return attribute(attribute).map(Attribute::text).orElse("");
  }

  /** The words of a text attribute. */
  public List<String> words(String attribute) {
    return Arrays.stream(text(attribute).split("[\\s,]+")).filter(w -> !w.isEmpty()).toList();
  }

  /** A numeric attribute; empty if there is none. */
  public double[] numbers(String attribute) {
    return attribute(attribute).map(Attribute::numbers).orElse(new double[0]);
  }

  /** The numbers in a box, as stored. */
  public double[] read(Box box) {
    return type().decode(raw(box));
  }

  /** The texts in a box. In a variable of characters, each {@code width} cells make one. */
  public String[] readText(Box box, int width) {
    ByteBuffer raw = raw(box);
    Function<ByteBuffer, String[]> strings = encoding.strings();
    if (strings != null) {
      return strings.apply(raw);
    }
    int bytes = width * encoding.size();
    String[] texts = new String[raw.remaining() / bytes];
    Arrays.setAll(texts, i -> Storage.text(raw, bytes));
    return texts;
  }

  private ByteBuffer raw(Box box) {
    file.requireMemory((double) box.cells() * Math.max(Double.BYTES, encoding.size()), path);
    byte[] bytes = new byte[(int) box.cells() * encoding.size()];
    if (bytes.length > 0) {
      storage.read(box, bytes);
    }
    return ByteBuffer.wrap(bytes).order(encoding.order());
  }
}
