package dev.whittle.io.geo;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The features of one layer, in memory.
 *
 * @param crs the file's own words for its coordinate system, if it has any
 */
public record Features(List<Feature> all, @Nullable String crs) {
  /**
   * One of them.
   *
   * @param properties those that have a value, as text
   * @param lines as {@link Lines} gives them
   */
  public record Feature(Map<String, String> properties, List<double[]> lines) {}

  /** Every property that any of them has, in the order in which they first come. */
  public List<String> names() {
    return all.stream()
        .flatMap(feature -> feature.properties.keySet().stream())
        .distinct()
        .toList();
  }

  /** A number without an exponent or a needless point, since GIS files hold ids as reals. */
  static String text(Number number) {
    double real = number.doubleValue();
    return number instanceof Double && real == Math.rint(real) && Math.abs(real) < 0x1p63
        ? Long.toString((long) real)
        : number.toString();
  }
}
