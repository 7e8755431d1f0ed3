package dev.whittle.io.graph;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Road shapes in well-known text. */
final class Wkt {
  private static final Pattern LINE =
      Pattern.compile("(?i)(?:SRID=4326;)?(?:MULTI)?LINESTRING *Z?M? *\\(+([^()]+)\\)+");

  private Wkt() {}

  /** Returns lon, lat, lon, lat, ..., or null if the text is not one line in degrees. */
  static double @Nullable [] lineString(String text) {
    Matcher line = LINE.matcher(text.strip());
    String[] pairs = line.matches() ? line.group(1).split(",", -1) : new String[0];
    double[] points = new double[2 * pairs.length];
    for (int i = 0; i < pairs.length; i++) {
      String[] parts = StringUtils.split(pairs[i]);
      if (parts.length < 2) {
        return null;
      }
      try {
        points[2 * i] = Double.parseDouble(parts[0]);
        points[2 * i + 1] = Double.parseDouble(parts[1]);
      } catch (NumberFormatException e) {
        return null;
      }
      if (!isDegrees(points[2 * i], points[2 * i + 1])) {
        return null;
      }
    }
    return pairs.length < 2 ? null : points;
  }

  static boolean isDegrees(double lon, double lat) {
    return Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
  }
}
