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

  private static final Set<String> FEATURES =
      Set.of("OsmSchema-V0.6", "DenseNodes", "LocationsOnWays");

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
  private static final int GROUP_RELATIONS = 4;
  private static final int NODE_ID = 1;
  private static final int NODE_LAT = 8;
  private static final int NODE_LON = 9;
  private static final int WAY_ID = 1;
  private static final int WAY_NODES = 8;
  private static final int WAY_LAT = 9;
  private static final int WAY_LON = 10;
  private static final int RELATION_ROLES = 8;
  private static final int RELATION_MEMBERS = 9;
  private static final int RELATION_TYPES = 10;

  // Ways and relations have their tags in the same fields.
  private static final int KEYS = 2;
  private static final int VALUES = 3;

  /**
   * Osmium puts a node that it lacks at the largest 32-bit coordinate, which is beyond this many
   * degrees.
   */
  private static final double NOWHERE = 214;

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
        readWays(block, group.parts(GROUP_WAYS), group.parts(GROUP_RELATIONS), roads);
        continue;
      }
      // A plain node reads as a dense run of one.
      readNodes(block, group.parts(GROUP_NODES), NODE_ID, NODE_LON, NODE_LAT, roads);
      readNodes(block, group.parts(GROUP_DENSE_NODES), NODE_ID, NODE_LON, NODE_LAT, roads);
      if (roads.hasPositionsOnWays()) {
        readNodes(block, group.parts(GROUP_WAYS), WAY_NODES, WAY_LON, WAY_LAT, roads);
      }
    }
  }

  /** Reads runs of nodes, whose ids and coordinates are differences in three fields. */
  private static void readNodes(
      ProtoMessage block,
      List<ProtoMessage> runs,
      int idField,
      int lonField,
      int latField,
      OsmRoads roads)
      throws IOException {
    long nanodegrees = block.integer(BLOCK_GRANULARITY, 100);
    long lonOffset = block.integer(BLOCK_LON_OFFSET, 0);
    long latOffset = block.integer(BLOCK_LAT_OFFSET, 0);
    for (ProtoMessage run : runs) {
      long[] ids = run.deltas(idField);
      long[] lons = run.deltas(lonField);
      long[] lats = run.deltas(latField);
      boolean onWay = idField == WAY_NODES;
      require(
          lats.length == lons.length && (lons.length == ids.length || (onWay && lons.length == 0)));
      for (int i = 0; i < lons.length; i++) {
        double lat = (latOffset + nanodegrees * lats[i]) / 1e9;
        if (!onWay || lat < NOWHERE) {
          roads.node(ids[i], 0, (lonOffset + nanodegrees * lons[i]) / 1e9, lat);
        }
      }
    }
  }

  private static void readWays(
      ProtoMessage block, List<ProtoMessage> ways, List<ProtoMessage> relations, OsmRoads roads)
      throws IOException {
    if (ways.isEmpty() && relations.isEmpty()) {
      return;
    }
    List<String> strings = new ArrayList<>();
    for (ProtoMessage table : block.parts(BLOCK_STRINGS)) {
      table.parts(STRINGS_ENTRIES).forEach(entry -> strings.add(entry.text()));
    }
    for (ProtoMessage way : ways) {
      Map<String, String> tags = tags(way, strings);
      if (tags.containsKey("highway")) {
        roads.way(way.integer(WAY_ID, 0), 0, way.deltas(WAY_NODES), tags);
        if (way.integers(WAY_LAT).length > 0) {
          roads.sawPositionsOnWays();
        }
      }
    }
    for (ProtoMessage relation : relations) {
      long[] roles = relation.integers(RELATION_ROLES);
      long[] ids = relation.deltas(RELATION_MEMBERS);
      long[] types = relation.integers(RELATION_TYPES);
      require(ids.length == roles.length && types.length == roles.length);
      List<OsmRoads.Member> members = new ArrayList<>();
      for (int i = 0; i < ids.length; i++) {
        members.add(new OsmRoads.Member(string(strings, roles[i]), types[i] == 0, ids[i]));
      }
      roads.relation(members, tags(relation, strings));
    }
  }

  private static Map<String, String> tags(ProtoMessage object, List<String> strings)
      throws IOException {
    long[] keys = object.integers(KEYS);
    long[] values = object.integers(VALUES);
    require(keys.length == values.length);
    Map<String, String> tags = new HashMap<>();
    for (int i = 0; i < keys.length; i++) {
      tags.put(string(strings, keys[i]), string(strings, values[i]));
    }
    return tags;
  }

  private static String string(List<String> strings, long index) throws IOException {
    require(index >= 0 && index < strings.size());
    return strings.get((int) index);
  }
}
