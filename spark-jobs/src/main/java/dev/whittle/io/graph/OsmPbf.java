package dev.whittle.io.graph;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.whittle.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** OpenStreetMap's binary encoding, after fileformat.proto and osmformat.proto. */
final class OsmPbf {
  // The format's own limits.
  private static final int MAX_HEADER_BYTES = 64 << 10;
  private static final int MAX_BLOB_BYTES = 32 << 20;

  private static final Set<String> FEATURES = Set.of("OsmSchema-V0.6", "DenseNodes");

  // Field numbers, as MESSAGE_FIELD.
  private static final int HEADER_TYPE = 1;
  private static final int HEADER_DATA_SIZE = 3;
  private static final int BLOB_RAW = 1;
  private static final int BLOB_RAW_SIZE = 2;
  private static final int BLOB_ZLIB = 3;
  private static final int FILE_REQUIRED_FEATURES = 4;
  private static final int BLOCK_STRINGS = 1;
  private static final int BLOCK_GROUPS = 2;
  private static final int BLOCK_GRANULARITY = 17;
  private static final int BLOCK_LAT_OFFSET = 19;
  private static final int BLOCK_LON_OFFSET = 20;
  private static final int STRINGS_ENTRIES = 1;
  private static final int GROUP_NODES = 1;
  private static final int GROUP_DENSE_NODES = 2;
  private static final int GROUP_WAYS = 3;
  private static final int NODE_ID = 1;
  private static final int NODE_LAT = 8;
  private static final int NODE_LON = 9;
  private static final int WAY_ID = 1;
  private static final int WAY_KEYS = 2;
  private static final int WAY_VALUES = 3;
  private static final int WAY_NODES = 8;

  private OsmPbf() {}

  static void scan(Source source, OsmRoads roads) throws IOException {
    try (InputStream in = source.open()) {
      for (byte[] prefix = in.readNBytes(4); prefix.length > 0; prefix = in.readNBytes(4)) {
        require(prefix.length == 4);
        ProtoMessage header = read(in, ByteBuffer.wrap(prefix).getInt(), MAX_HEADER_BYTES);
        ProtoMessage blob = read(in, header.integer(HEADER_DATA_SIZE, -1), MAX_BLOB_BYTES);
        List<ProtoMessage> type = header.parts(HEADER_TYPE);
        require(type.size() == 1);
        switch (type.get(0).text()) {
          case "OSMHeader" -> checkFeatures(unpack(blob));
          case "OSMData" -> readBlock(unpack(blob), roads);
          // The format allows other types, but none is in use: skipping would hide damage.
          default -> require(false);
        }
      }
    } catch (InvalidProtocolBufferException | EOFException | ZipException e) {
      throw new BadInputException(
              "%s is truncated or is not a valid OpenStreetMap PBF file. Download it again.",
              source.name())
          .because(e);
    } catch (BadInputException e) {
      throw new BadInputException("%s: %s", source.name(), e).because(e);
    }
  }

  private static void require(boolean valid) throws IOException {
    if (!valid) {
      throw new InvalidProtocolBufferException("Sizes or indices do not agree");
    }
  }

  /** Memory grows with the bytes that arrive, not with the size that is claimed. */
  private static ProtoMessage read(InputStream in, long size, int limit) throws IOException {
    require(size >= 0 && size <= limit);
    byte[] bytes = in.readNBytes((int) size);
    require(bytes.length == size);
    return new ProtoMessage(bytes);
  }

  private static ProtoMessage unpack(ProtoMessage blob) throws IOException {
    List<ProtoMessage> raw = blob.parts(BLOB_RAW);
    if (!raw.isEmpty()) {
      return raw.get(0);
    }
    List<ProtoMessage> zlib = blob.parts(BLOB_ZLIB);
    if (zlib.isEmpty()) {
      throw new BadInputException(
          "A block is damaged, or is not compressed with zlib. Rewrite the file with 'osmium"
              + " cat'.");
    }
    ProtoMessage packed = zlib.get(0);
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.bytes(), packed.offset(), packed.length()))) {
      ProtoMessage block = read(in, blob.integer(BLOB_RAW_SIZE, -1), MAX_BLOB_BYTES);
      require(in.read() < 0); // Reaching the end verifies the checksum.
      return block;
    }
  }

  private static void checkFeatures(ProtoMessage header) throws IOException {
    for (ProtoMessage feature : header.parts(FILE_REQUIRED_FEATURES)) {
      if (!FEATURES.contains(feature.text())) {
        throw new BadInputException(
            "The feature '%s' is not supported. Use an ordinary extract.", feature.text());
      }
    }
  }

  private static void readBlock(ProtoMessage block, OsmRoads roads) throws IOException {
    for (ProtoMessage group : block.parts(BLOCK_GROUPS)) {
      if (roads.wantsWays()) {
        readWays(block, group.parts(GROUP_WAYS), roads);
      } else {
        // A plain node reads as a dense run of one.
        readNodes(block, group.parts(GROUP_NODES), roads);
        readNodes(block, group.parts(GROUP_DENSE_NODES), roads);
      }
    }
  }

  private static void readNodes(ProtoMessage block, List<ProtoMessage> runs, OsmRoads roads)
      throws IOException {
    long nanodegrees = block.integer(BLOCK_GRANULARITY, 100);
    long lonOffset = block.integer(BLOCK_LON_OFFSET, 0);
    long latOffset = block.integer(BLOCK_LAT_OFFSET, 0);
    for (ProtoMessage run : runs) {
      long[] ids = run.deltas(NODE_ID);
      long[] lons = run.deltas(NODE_LON);
      long[] lats = run.deltas(NODE_LAT);
      require(lons.length == ids.length && lats.length == ids.length);
      for (int i = 0; i < ids.length; i++) {
        roads.node(
            ids[i],
            (lonOffset + nanodegrees * lons[i]) / 1e9,
            (latOffset + nanodegrees * lats[i]) / 1e9);
      }
    }
  }

  private static void readWays(ProtoMessage block, List<ProtoMessage> ways, OsmRoads roads)
      throws IOException {
    if (ways.isEmpty()) {
      return;
    }
    List<String> strings = new ArrayList<>();
    for (ProtoMessage table : block.parts(BLOCK_STRINGS)) {
      table.parts(STRINGS_ENTRIES).forEach(entry -> strings.add(entry.text()));
    }
    Map<String, String> tags = new HashMap<>();
    for (ProtoMessage way : ways) {
      long[] keys = way.integers(WAY_KEYS);
      long[] values = way.integers(WAY_VALUES);
      require(keys.length == values.length);
      tags.clear();
      for (int i = 0; i < keys.length; i++) {
        require(Math.min(keys[i], values[i]) >= 0 && Math.max(keys[i], values[i]) < strings.size());
        tags.put(strings.get((int) keys[i]), strings.get((int) values[i]));
      }
      if (tags.containsKey("highway")) {
        roads.way(way.integer(WAY_ID, 0), way.deltas(WAY_NODES), tags);
      }
    }
  }
}
