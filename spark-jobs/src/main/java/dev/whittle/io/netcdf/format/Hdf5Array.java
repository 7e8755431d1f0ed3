package dev.whittle.io.netcdf.format;

import io.jhdf.GlobalHeap;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.datatype.VariableLength;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Translates one HDF5 dataset's type, attributes and layout. */
final class Hdf5Array {
  private final FileBytes file;
  private final HdfBackingStorage hdf;
  private final DatasetBase dataset;

  Hdf5Array(FileBytes file, HdfBackingStorage hdf, DatasetBase dataset) {
    this.file = file;
    this.hdf = hdf;
    this.dataset = dataset;
  }

  /** The attributes of atomic type. Several strings are joined by spaces. */
  static Map<String, Attribute> attributes(Collection<io.jhdf.api.Attribute> all) {
    Map<String, Attribute> attributes = new HashMap<>();
    for (io.jhdf.api.Attribute found : all) {
      DataType stored = found.getDataType();
      ValueType type = typeOf(stored);
      if (type == null || found.isEmpty()) {
        continue;
      }
      Attribute attribute;
      if (stored instanceof VariableLength) {
        Object data = found.getData();
        attribute =
            Attribute.of(
                (data instanceof String[] texts ? String.join(" ", texts) : data.toString())
                    .strip());
      } else {
        attribute = Attribute.decode(type, found.getBuffer().order(orderOf(stored)));
      }
      attributes.put(found.getName(), attribute);
    }
    return attributes;
  }

  /** The dataset as a variable, unless its type is compound, opaque or ragged. */
  Optional<Variable> variable(
      String path, List<Dimension> dimensions, Map<String, Attribute> attributes) {
    DataType stored = dataset.getDataType();
    ValueType type = typeOf(stored);
    if (type == null) {
      return Optional.empty();
    }
    int size = stored.getSize();
    if (size <= 0 || dimensions.stream().anyMatch(d -> d.length() < 0)) {
      throw file.damaged("variable " + path + " declares an impossible size");
    }
    file.requireMemory(size, path);
    ByteOrder order = orderOf(stored);
    byte[] declared = declaredFill(size);
    byte[] fill = declared.length > 0 ? declared : new byte[size];
    if (declared.length == 0 && type.isNumeric()) {
      double[] given = attributes.getOrDefault("_FillValue", Attribute.of()).numbers();
      fill = type.encode(given.length > 0 ? given[0] : type.defaultFill(), order);
    }
    long[] grain =
        dataset instanceof ChunkedDataset chunked
            ? Arrays.stream(chunked.getChunkDimensions()).asLongStream().toArray()
            : new long[dimensions.size()];
    if (grain.length != dimensions.size()) {
      throw file.damaged("the chunks of variable " + path + " do not have its dimensions");
    }
    Encoding encoding =
        new Encoding(
            type,
            size,
            order,
            grain,
            declared.length > 0,
            stored instanceof VariableLength ? this::strings : null);
    return Optional.of(
        new Variable(file, path, dimensions, attributes, encoding, storage(path, grain, fill)));
  }

  private Storage storage(String path, long[] grain, byte[] fill) {
    int size = fill.length;
    Box whole = Box.whole(dataset.getDimensionsAsLong());
    if (dataset instanceof ChunkedDataset) {
      return new Hdf5Chunks(file, hdf, dataset, grain, fill);
    } else if (dataset.isEmpty()) {
      return Storage.constant(fill);
    } else if (dataset instanceof ContiguousDataset contiguous) {
      long begin = hdf.getUserBlockSize() + contiguous.getDataAddress();
      file.requireWithin(begin, (double) whole.cells() * size, "variable " + path);
      return Storage.strided(file, begin, whole.strides(size), size);
    }
    ByteBuffer compact = dataset.getDataBuffer();
    if (compact.remaining() < (double) whole.cells() * size) {
      throw file.damaged("variable " + path + " has fewer values than it declares");
    }
    byte[] all = new byte[compact.remaining()];
    compact.duplicate().get(all);
    return (box, into) -> Storage.copy(box, size, whole, all, box, into);
  }

  private byte[] declaredFill(int size) {
    for (FillValueMessage message : dataset.getHeader().getMessagesOfType(FillValueMessage.class)) {
      if (message.isFillValueDefined() && message.getFillValue().capacity() == size) {
        byte[] fill = new byte[size];
        message.getFillValue().get(0, fill);
        return fill;
      }
    }
    return new byte[0];
  }

  /** Each cell is a length (4 bytes), the address of a heap, and an index in it (4 bytes). */
  private String[] strings(ByteBuffer cells) {
    Map<Long, GlobalHeap> heaps = new HashMap<>();
    String[] texts = new String[cells.remaining() / dataset.getDataType().getSize()];
    return Hdf5Reader.guarded(
        file,
        () -> {
          for (int i = 0; i < texts.length; i++) {
            int length = cells.getInt();
            long address =
                hdf.getSizeOfOffsets() == 8
                    ? cells.getLong()
                    : Integer.toUnsignedLong(cells.getInt());
            int index = cells.getInt();
            texts[i] = "";
            if (length != 0 && index != 0) {
              ByteBuffer text =
                  heaps
                      .computeIfAbsent(address, at -> new GlobalHeap(hdf, at))
                      .getObjectData(index);
              texts[i] = Storage.text(text, text.remaining());
            }
          }
          return texts;
        });
  }

  private static @Nullable ValueType typeOf(DataType type) {
    if (type instanceof EnumDataType enumeration) {
      return typeOf(enumeration.getBaseType());
    } else if (type instanceof FixedPoint integer) {
      return switch (type.getSize()) {
        case 1 -> integer.isSigned() ? ValueType.BYTE : ValueType.UBYTE;
        case 2 -> integer.isSigned() ? ValueType.SHORT : ValueType.USHORT;
        case 4 -> integer.isSigned() ? ValueType.INT : ValueType.UINT;
        case 8 -> integer.isSigned() ? ValueType.INT64 : ValueType.UINT64;
        default -> null;
      };
    } else if (type instanceof FloatingPoint) {
      return type.getSize() == 4 ? ValueType.FLOAT : type.getSize() == 8 ? ValueType.DOUBLE : null;
    } else if (type instanceof StringData) {
      return type.getSize() == 1 ? ValueType.CHAR : ValueType.STRING;
    }
    return type instanceof VariableLength ragged && ragged.isVariableLengthString()
        ? ValueType.STRING
        : null;
  }

  private static ByteOrder orderOf(DataType type) {
    DataType base = type instanceof EnumDataType enumeration ? enumeration.getBaseType() : type;
    return base instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.LITTLE_ENDIAN;
  }
}
