package dev.whittle.io.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** A protocol-buffer message, read by field number and without a copy. Each call scans it once. */
record ProtoMessage(byte[] bytes, int offset, int length) {
  ProtoMessage(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  private CodedInputStream input() {
    return CodedInputStream.newInstance(bytes, offset, length);
  }

  /** The nested messages, strings or byte arrays of a field. */
  List<ProtoMessage> parts(int field) throws IOException {
    List<ProtoMessage> parts = new ArrayList<>();
    CodedInputStream in = input();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == ((field << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
        int size = in.readRawVarint32();
        int start = offset + in.getTotalBytesRead();
        in.skipRawBytes(size);
        parts.add(new ProtoMessage(bytes, start, size));
      } else {
        in.skipField(tag);
      }
    }
    return parts;
  }

  /** The varints of a field, packed or not. */
  long[] integers(int field) throws IOException {
    LongStream.Builder values = LongStream.builder();
    CodedInputStream in = input();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == ((field << 3) | WireFormat.WIRETYPE_VARINT)) {
        values.add(in.readRawVarint64());
      } else if (tag == ((field << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
        int outer = in.pushLimit(in.readRawVarint32());
        while (in.getBytesUntilLimit() > 0) {
          values.add(in.readRawVarint64());
        }
        in.popLimit(outer);
      } else {
        in.skipField(tag);
      }
    }
    return values.build().toArray();
  }

  long integer(int field, long absent) throws IOException {
    long[] values = integers(field);
    return values.length == 0 ? absent : values[values.length - 1];
  }

  /** The running sums of a field of zigzag-coded differences. */
  long[] deltas(int field) throws IOException {
    long[] values = integers(field);
    for (int i = 0; i < values.length; i++) {
      values[i] = CodedInputStream.decodeZigZag64(values[i]) + (i == 0 ? 0 : values[i - 1]);
    }
    return values;
  }

  String text() {
    return new String(bytes, offset, length, UTF_8);
  }
}
