package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The atomic types of NetCDF, in the order of their codes 1 to 12. */
public enum ValueType {
  BYTE(1, -127),
  CHAR(1, 0),
  SHORT(2, -32767),
  INT(4, -2147483647),
  FLOAT(4, 0x1.ep122),
  DOUBLE(8, 0x1.ep122),
  UBYTE(1, 255),
  USHORT(2, 65535),
  UINT(4, 4294967295.0),
  INT64(8, -0x1p63),
  UINT64(8, 0x1p64),
  STRING(0, 0);

  private final int bytes;
  private final double defaultFill;

  ValueType(int bytes, double defaultFill) {
    this.bytes = bytes;
    this.defaultFill = defaultFill;
  }

  /** The stored size of one value; 0 for strings, whose size the file decides. */
  public int bytes() {
    return bytes;
  }

  /** What the NetCDF library puts in cells that nobody wrote, as the nearest double. */
  public double defaultFill() {
    return defaultFill;
  }

  public boolean isNumeric() {
    return this != CHAR && this != STRING;
  }

  public boolean isSignedInteger() {
    return this == BYTE || this == SHORT || this == INT || this == INT64;
  }

  /** Whether a number survives conversion to this numeric type. */
  public boolean holds(double value) {
    if (this == FLOAT || this == DOUBLE) {
      return this == DOUBLE || Double.isNaN(value) || (double) (float) value == value;
    }
    double span = Math.scalb(1.0, 8 * bytes);
    double least = isSignedInteger() ? -span / 2 : 0;
    return value == Math.rint(value) && value >= least && value <= least + span - 1;
  }

  /** Decodes all that remains of a buffer of numbers. */
  double[] decode(ByteBuffer raw) {
    double[] values = new double[raw.remaining() / bytes];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (this) {
            case BYTE -> raw.get();
            case UBYTE, CHAR, STRING -> Byte.toUnsignedInt(raw.get());
            case SHORT -> raw.getShort();
            case USHORT -> Short.toUnsignedInt(raw.getShort());
            case INT -> raw.getInt();
            case UINT -> (double) Integer.toUnsignedLong(raw.getInt());
            case INT64 -> (double) raw.getLong();
            case UINT64 -> unsigned(raw.getLong());
            case FLOAT -> raw.getFloat();
            case DOUBLE -> raw.getDouble();
          };
    }
    return values;
  }

  /** The stored form of one number. */
  byte[] encode(double value, ByteOrder order) {
    ByteBuffer raw = ByteBuffer.allocate(bytes).order(order);
    put(value, raw);
    return raw.array();
  }

  /** The stored form of some numbers in a NetCDF-3 file. */
  public byte[] encode(double[] values) {
    ByteBuffer raw = ByteBuffer.allocate(bytes * values.length);
    for (double value : values) {
      put(value, raw);
    }
    return raw.array();
  }

  private void put(double value, ByteBuffer raw) {
    switch (this) {
      case BYTE, UBYTE, CHAR -> raw.put((byte) (long) value);
      case SHORT, USHORT -> raw.putShort((short) (long) value);
      case INT, UINT -> raw.putInt((int) (long) value);
      case INT64 -> raw.putLong((long) value);
      case UINT64 -> raw.putLong(value < 0x1p63 ? (long) value : (long) (value / 2) << 1);
      case FLOAT -> raw.putFloat((float) value);
      case DOUBLE -> raw.putDouble(value);
      case STRING -> {}
    }
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}
