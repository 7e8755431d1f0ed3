package dev.whittle.io.geo;

import dev.whittle.BadInputException;
import dev.whittle.io.Failures;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.datum.Datum;

/**
 * A coordinate reference system, as far as it takes coordinates to degrees on WGS 84. Not
 * thread-safe.
 */
public final class Crs {
  /** For coordinates that should be degrees already. */
  public static final Crs DEGREES = new Crs(null);

  private static final String WGS84 = "+proj=longlat +datum=WGS84";
  private static final Pattern CODE =
      Pattern.compile("(?i)(?:.*\\b(EPSG|ESRI)[:/]+(?:[\\d.]+[:/])?)?(\\d{4,6})['\"} ]*");

  /** The code of a whole system closes its text. */
  private static final Pattern CLOSING_CODE =
      Pattern.compile("(?s).*(?:AUTHORITY|ID)\\[\"EPSG\", *\"?(\\d+)\"?]\\s*]");

  private final @Nullable CoordinateTransform transform;

  private Crs(@Nullable CoordinateTransform transform) {
    this.transform = transform;
  }

  /**
   * Reads a code such as EPSG:32632, PROJ parameters, or well-known text.
   *
   * @param origin where the text comes from, for a message
   */
  public static Crs parse(String text, String origin) {
    String bare = text.strip();
    if (bare.toUpperCase(Locale.ROOT).endsWith("CRS84")) {
      return DEGREES;
    }
    CRSFactory factory = new CRSFactory();
    Matcher code = CODE.matcher(bare);
    Matcher closing = CLOSING_CODE.matcher(bare);
    try {
      CoordinateReferenceSystem system;
      if (code.matches()) {
        system =
            factory.createFromName(
                Objects.requireNonNullElse(code.group(1), "EPSG") + ":" + code.group(2));
      } else if (closing.matches()) {
        system = factory.createFromName("EPSG:" + closing.group(1));
      } else {
        system =
            factory.createFromParameters(
                origin,
                bare.startsWith("+") ? bare.replace("+type=crs", "") : Prj.parameters(bare));
      }
      boolean degrees =
          system.isGeographic() && system.getDatum().getTransformType() == Datum.TYPE_WGS84;
      return degrees
          ? DEGREES
          : new Crs(
              new CoordinateTransformFactory()
                  .createTransform(system, factory.createFromParameters("WGS 84", WGS84)));
    } catch (Proj4jException | IllegalArgumentException | IllegalStateException e) {
      throw new BadInputException(
              "The coordinate system of %s, '%s', cannot be used: %s. Give its code, as in --crs"
                  + " EPSG:32632, or save the file in WGS 84.",
              origin, StringUtils.abbreviate(bare, 60), Failures.rootMessage(e))
          .because(e);
    }
  }

  /**
   * Turns x, y, x, y, ... into lon, lat, lon, lat, ... It gives nothing if any is not a place on
   * the Earth.
   */
  public Optional<double[]> toDegrees(double... points) {
    double[] degrees = points.clone();
    ProjCoordinate result = new ProjCoordinate();
    for (int at = 0; at < points.length; at += 2) {
      if (transform != null) {
        try {
          transform.transform(new ProjCoordinate(points[at], points[at + 1]), result);
        } catch (Proj4jException | IllegalStateException outside) {
          return Optional.empty();
        }
        degrees[at] = result.x;
        degrees[at + 1] = result.y;
      }
      if (!isDegrees(degrees[at], degrees[at + 1])) {
        return Optional.empty();
      }
    }
    return Optional.of(degrees);
  }

  public static boolean isDegrees(double lon, double lat) {
    return Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
  }
}
