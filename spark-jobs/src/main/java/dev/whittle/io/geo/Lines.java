package dev.whittle.io.geo;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Lineal;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/**
 * The polylines of a geometry, each as x, y, x, y, ... Any other kind of geometry, and any that
 * cannot be read, has none.
 */
public final class Lines {
  private Lines() {}

  /** From well-known text, or from well-known binary in hexadecimal. */
  public static List<double[]> parse(String text) {
    String bare = text.strip().replaceFirst("^(?i)SRID=4326;", "");
    try {
      if (bare.matches("0[01]\\p{XDigit}+")) {
        return parse(HexFormat.of().parseHex(bare));
      }
      return bare.regionMatches(true, 0, "LINESTRING", 0, 10)
              || bare.regionMatches(true, 0, "MULTILINESTRING", 0, 15)
          ? of(new WKTReader().read(bare))
          : List.of();
    } catch (ParseException | IllegalArgumentException e) {
      return List.of();
    }
  }

  /** From well-known binary. */
  static List<double[]> parse(byte[] bytes) {
    try {
      return of(new WKBReader().read(bytes));
    } catch (ParseException | IllegalArgumentException e) {
      return List.of();
    }
  }

  private static List<double[]> of(Geometry geometry) {
    return geometry instanceof Lineal
        ? IntStream.range(0, geometry.getNumGeometries())
            .mapToObj(part -> flat(geometry.getGeometryN(part).getCoordinates()))
            .filter(line -> line.length >= 4)
            .toList()
        : List.of();
  }

  private static double[] flat(Coordinate[] points) {
    return Arrays.stream(points)
        .flatMapToDouble(point -> DoubleStream.of(point.x, point.y))
        .toArray();
  }

  /** The one polyline that some make, if each begins where the one before ends. */
  public static Optional<double[]> joined(List<double[]> lines) {
    for (int k = 1; k < lines.size(); k++) {
      double[] before = lines.get(k - 1);
      if (!Arrays.equals(before, before.length - 2, before.length, lines.get(k), 0, 2)) {
        return Optional.empty();
      }
    }
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(
            IntStream.range(0, lines.size())
                .boxed()
                .flatMapToDouble(k -> Arrays.stream(lines.get(k)).skip(k == 0 ? 0 : 2))
                .toArray());
  }
}
