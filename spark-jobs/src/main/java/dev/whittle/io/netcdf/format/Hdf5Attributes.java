package dev.whittle.io.netcdf.format;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads the attributes of a dataset or a group. More than eight lie in a fractal heap, which jhdf
 * misreads once it has gaps or several huge objects, as a long comment or a dimension of many
 * variables causes.
 */
final class Hdf5Attributes {
  private static final int SIGNATURE_AND_VERSION = 5;

  private static final int MANAGED = 0x00;
  private static final int HUGE = 0x10;

  private final FileBytes file;
  private final HdfBackingStorage hdf;
  private final boolean checksummed;
  private final long hugeTree;
  private final long width;
  private final long firstBlock;
  private final long largestBlock;
  private final int offsetBytes;
  private final long root;
  private final boolean rootIsDirect;
  private final Map<Long, ByteBuffer> blocks = new HashMap<>();
  private final Map<Long, HugeFractalHeapObjectUnfilteredRecord> huge = new HashMap<>();

  private Hdf5Attributes(FileBytes file, HdfBackingStorage hdf, long heap) {
    this.file = file;
    this.hdf = hdf;
    int offsets = hdf.getSizeOfOffsets();
    int lengths = hdf.getSizeOfLengths();
    ByteBuffer header = read(heap, 26 + 12L * lengths + 3L * offsets);
    ChecksumUtils.validateChecksum(header);
    checksummed = (header.get(9) & 2) != 0;
    hugeTree = Utils.readBytesAsUnsignedLong(header.position(14 + lengths), offsets);
    // Past the free-space manager and the statistics, to the doubling table.
    width = Utils.readBytesAsUnsignedLong(header.position(14 + 10 * lengths + 2 * offsets), 2);
    firstBlock = Utils.readBytesAsUnsignedLong(header, lengths);
    largestBlock = Utils.readBytesAsUnsignedLong(header, lengths);
    offsetBytes = (header.getShort() + 7) / 8;
    root = Utils.readBytesAsUnsignedLong(header.position(header.position() + 2), offsets);
    rootIsDirect = header.getShort() == 0;
  }

  static Map<String, Attribute> of(
      FileBytes file, HdfBackingStorage hdf, Node node, ObjectHeader header) {
    List<AttributeMessage> messages =
        new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage info : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        Hdf5Attributes heap = new Hdf5Attributes(file, hdf, info.getFractalHeapAddress());
        for (AttributeNameForIndexedAttributesRecord entry :
            new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                    hdf, info.getAttributeNameBTreeAddress())
                .getRecords()) {
          messages.add(new AttributeMessage(heap.object(entry.getHeapId()), hdf, entry.getFlags()));
        }
      }
    }
    Map<String, Attribute> attributes = new HashMap<>();
    messages.forEach(
        message -> attributes.put(message.getName(), new AttributeImpl(hdf, node, message)));
    return attributes;
  }

  /** An id is a kind, then an offset in the heap and a length, or the key of a huge object. */
  private ByteBuffer object(ByteBuffer id) {
    int kind = id.get() & 0xF0;
    if (kind == MANAGED) {
      long offset = number(id, offsetBytes);
      int length = (int) number(id, id.remaining());
      return rootIsDirect ? slice(root, firstBlock, offset, length) : descend(root, offset, length);
    }
    if (kind == HUGE && huge.isEmpty()) {
      new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(hdf, hugeTree)
          .getRecords()
          .forEach(entry -> huge.put(entry.getId(), entry));
    }
    HugeFractalHeapObjectUnfilteredRecord entry =
        kind == HUGE ? huge.get(number(id, id.remaining())) : null;
    if (entry == null) {
      throw file.damaged("an attribute is missing from its heap");
    }
    return read(entry.getAddress(), entry.getLength());
  }

  /** A table has rows of {@code width} blocks, whose size doubles from the third row on. */
  private ByteBuffer descend(long table, long offset, int length) {
    int row = Long.SIZE - Long.numberOfLeadingZeros(offset / (width * firstBlock));
    long size = firstBlock << Math.max(0, row - 1);
    long intoRow = row == 0 ? offset : offset - width * size;
    int offsets = hdf.getSizeOfOffsets();
    long entry = table + prefix() + (row * width + intoRow / size) * offsets;
    long child = number(read(entry, offsets), offsets);
    return size <= largestBlock
        ? slice(child, size, intoRow % size, length)
        : descend(child, intoRow % size, length);
  }

  private ByteBuffer slice(long address, long size, long offset, int length) {
    ByteBuffer block = blocks.computeIfAbsent(address, at -> verified(read(at, size)));
    return block.slice((int) offset, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The checksum covers the whole block, with zeros in its own place. */
  private ByteBuffer verified(ByteBuffer block) {
    if (checksummed) {
      int stored = block.getInt(prefix());
      if (stored != ChecksumUtils.checksum(block.putInt(prefix(), 0).duplicate())) {
        throw file.damaged("a block of attributes has the wrong checksum");
      }
    }
    return block;
  }

  /** Every block starts with its signature, its heap's address and its own offset. */
  private int prefix() {
    return SIGNATURE_AND_VERSION + hdf.getSizeOfOffsets() + offsetBytes;
  }

  private ByteBuffer read(long address, long length) {
    byte[] bytes = file.read(hdf.getUserBlockSize() + address, length, "attributes");
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long number(ByteBuffer from, int bytes) {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number |= Byte.toUnsignedLong(from.get()) << (Byte.SIZE * i);
    }
    return number;
  }
}
