package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Parses the header of a NetCDF-3 file: classic (version 1), 64-bit offset (2) or CDF-5 (5). Every
 * count is checked against the bytes that remain, and every variable against the file's length.
 */
final class ClassicReader {
  static final int DIMENSIONS = 10;
  static final int VARIABLES = 11;
  static final int ATTRIBUTES = 12;

  private static final int MAX_NAME = 1024;
  private static final int MAX_ENTRIES = 1 << 17;
  private static final int MAX_RANK = 32;
  private static final long STREAMING = -1;

  /** In the order of their codes, from 1. */
  static final List<ValueType> TYPES = List.of(ValueType.values());

  /** A variable as declared: {@code bytes} is its size in all, or in one record. */
  private record Entry(
      String name,
      List<Dimension> dimensions,
      Map<String, Attribute> attributes,
      ValueType type,
      long begin,
      long bytes) {
    boolean isRecord() {
      return !dimensions.isEmpty() && dimensions.get(0).length() == 0;
    }
  }

  private final FileBytes file;
  private final int version;
  private long at;

  ClassicReader(FileBytes file) {
    this.file = file;
    this.version = take(4).get(3);
  }

  Header header() {
    if (version != 1 && version != 2 && version != 5) {
      throw file.damaged("it claims NetCDF-3 version " + version + ", not 1, 2 or 5");
    }
    long declaredRecords = version == 5 ? take(8).getLong() : take(4).getInt();
    List<Dimension> dimensions = list(DIMENSIONS, () -> new Dimension(name(), count()));
    Map<String, Attribute> global = attributes();
    List<Entry> entries = list(VARIABLES, () -> entry(dimensions));

    List<Entry> perRecord = entries.stream().filter(Entry::isRecord).toList();
    // A lone record variable is the one thing that the format does not pad.
    long recordBytes =
        perRecord.size() == 1
            ? perRecord.get(0).bytes()
            : (long) perRecord.stream().mapToDouble(e -> (double) padded(e.bytes())).sum();
    long records = declaredRecords;
    if (declaredRecords == STREAMING) {
      records = recordBytes == 0 ? 0 : (file.size() - perRecord.get(0).begin()) / recordBytes;
    }
    if (records < 0) {
      throw file.damaged("it declares " + records + " records");
    }
    requireNoOverlap(entries, records);
    List<Variable> variables = new ArrayList<>();
    for (Entry entry : entries) {
      variables.add(variable(entry, records, recordBytes));
    }
    return new Header(variables, () -> global);
  }

  private void requireNoOverlap(List<Entry> entries, long records) {
    long end = at;
    for (Entry entry : entries.stream().sorted(Comparator.comparingLong(Entry::begin)).toList()) {
      if (records > 0 || !entry.isRecord()) {
        file.requireWithin(entry.begin(), (double) entry.bytes(), "variable " + entry.name());
        if (entry.begin() < end) {
          throw file.damaged("variable " + entry.name() + " overlaps what comes before it");
        }
        end = entry.begin() + entry.bytes();
      }
    }
  }

  private Variable variable(Entry entry, long records, long recordBytes) {
    List<Dimension> dimensions = new ArrayList<>(entry.dimensions());
    int size = entry.type().bytes();
    long[] strides =
        Box.whole(dimensions.stream().mapToLong(Dimension::length).toArray()).strides(size);
    if (entry.isRecord()) {
      dimensions.set(0, new Dimension(dimensions.get(0).path(), records));
      strides[0] = recordBytes;
      if (records > 0) {
        double span = (records - 1.0) * recordBytes + entry.bytes();
        file.requireWithin(entry.begin(), span, "variable " + entry.name());
      }
    }
    Encoding encoding =
        new Encoding(
            entry.type(), size, ByteOrder.BIG_ENDIAN, new long[strides.length], true, null);
    Storage storage = Storage.strided(file, entry.begin(), strides, size);
    return new Variable(file, entry.name(), dimensions, entry.attributes(), encoding, storage);
  }

  private Entry entry(List<Dimension> known) {
    String name = name();
    long rank = count();
    if (rank > MAX_RANK) {
      throw file.damaged("variable " + name + " declares " + rank + " dimensions");
    }
    List<Dimension> dimensions = new ArrayList<>();
    double cells = 1;
    for (int d = 0; d < rank; d++) {
      long id = count();
      if (id >= known.size() || (d > 0 && known.get((int) id).length() == 0)) {
        throw file.damaged("variable " + name + " has an impossible dimension");
      }
      dimensions.add(known.get((int) id));
      cells *= (double) Math.max(1, dimensions.get(d).length());
    }
    Map<String, Attribute> attributes = attributes();
    ValueType type = type();
    // The declared size is redundant, and overflows in large variables.
    at += version == 5 ? 8 : 4;
    long begin = version == 1 ? Integer.toUnsignedLong(take(4).getInt()) : take(8).getLong();
    return new Entry(
        name, dimensions, attributes, type, begin, (long) Math.min(0x1p62, cells * type.bytes()));
  }

  private Map<String, Attribute> attributes() {
    Map<String, Attribute> attributes = new HashMap<>();
    list(ATTRIBUTES, () -> Map.entry(name(), attribute()))
        .forEach(e -> attributes.put(e.getKey(), e.getValue()));
    return attributes;
  }

  private Attribute attribute() {
    ValueType type = type();
    long count = count();
    file.requireWithin(at, (double) count * type.bytes(), "an attribute");
    file.requireMemory((double) count * (type.isNumeric() ? Double.BYTES : 2), "attributes");
    return Attribute.decode(type, take(count * type.bytes()));
  }

  private <T> List<T> list(int tag, Supplier<T> element) {
    int found = take(4).getInt();
    long count = count();
    if ((found != tag && count != 0) || count > MAX_ENTRIES) {
      throw file.damaged(
          "its header declares a list of kind " + found + " with " + count + " entries");
    }
    List<T> elements = new ArrayList<>();
    while (elements.size() < count) {
      elements.add(element.get());
    }
    return elements;
  }

  private ValueType type() {
    int code = take(4).getInt();
    if (code < 1 || code > (version == 5 ? 11 : 6)) {
      throw file.damaged("its header has the unknown type " + code);
    }
    return TYPES.get(code - 1);
  }

  private String name() {
    long length = count();
    if (length == 0 || length > MAX_NAME) {
      throw file.damaged("its header declares a name of " + length + " bytes");
    }
    return Storage.text(take(length), (int) length);
  }

  private long count() {
    long count = version == 5 ? take(8).getLong() : Integer.toUnsignedLong(take(4).getInt());
    if (count < 0) {
      throw file.damaged("its header declares the size " + count);
    }
    return count;
  }

  private ByteBuffer take(long length) {
    ByteBuffer bytes = ByteBuffer.wrap(file.read(at, length, "the header"));
    at += padded(length);
    return bytes;
  }

  static long padded(long length) {
    return (length + 3) & ~3L;
  }
}
