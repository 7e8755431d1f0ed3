package dev.whittle.io.netcdf.format;

import java.nio.ByteBuffer;

/** The value of an attribute: text with no numbers, or numbers with no text. */
public record Attribute(ValueType type, double[] numbers, String text) {
  public static Attribute of(String text) {
    return new Attribute(ValueType.CHAR, new double[0], text);
  }

  public static Attribute of(double... numbers) {
    return new Attribute(ValueType.DOUBLE, numbers, "");
  }

  /** Numbers that are stored in some type. */
  public static Attribute of(ValueType type, double... numbers) {
    return new Attribute(type, numbers, "");
  }

  static Attribute decode(ValueType type, ByteBuffer raw) {
    return type.isNumeric()
        ? new Attribute(type, type.decode(raw), "")
        : of(Storage.text(raw, raw.remaining()));
  }
}
