package dev.whittle.io.geo;

import dev.whittle.BadInputException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A grid mapping of the CF conventions (appendix F), which takes a grid's own coordinates to
 * degrees. Not thread-safe.
 */
public final class GridMapping {
  private static final double WGS84_MAJOR = 6_378_137;
  private static final double WGS84_INVERSE_FLATTENING = 298.257223563;

  /** PROJ's name for each mapping that it is asked to invert. */
  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "polar_stereographic", "stere",
          "stereographic", "stere",
          "lambert_conformal_conic", "lcc",
          "lambert_azimuthal_equal_area", "laea",
          "lambert_cylindrical_equal_area", "cea",
          "albers_conical_equal_area", "aea",
          "mercator", "merc",
          "transverse_mercator", "tmerc");

  private final Function<String, String> texts;
  private final Function<String, double[]> numbers;
  private final String origin;
  private final String name;

  /** Takes a point of the grid to longitude and latitude, which are NaN off the Earth. */
  @FunctionalInterface
  public interface Inverse {
    double[] toDegrees(double x, double y);
  }

  /**
   * A mapping with some attributes. One that it lacks is empty.
   *
   * @param origin the file and the variable, for a message
   */
  public GridMapping(
      Function<String, String> texts, Function<String, double[]> numbers, String origin) {
    this.texts = texts;
    this.numbers = numbers;
    this.origin = origin;
    this.name = texts.apply("grid_mapping_name");
  }

  /** The way to degrees from coordinates in some unit. */
  public Inverse inverse(String unit) {
    if (name.equals("rotated_latitude_longitude")) {
      return rotatedPole(unit.startsWith("rad") ? 1 : Math.PI / 180);
    }
    double east = number("false_easting").orElse(0);
    double north = number("false_northing").orElse(0);
    if (name.equals("geostationary")) {
      double radians =
          unit.matches("rad(ians?)?")
              ? 1
              : unit.matches("microrad(ians?)?")
                  ? 1e-6
                  : metres(unit) / required("perspective_point_height");
      Inverse view = geostationary();
      return (x, y) -> view.toDegrees((x - east) * radians, (y - north) * radians);
    }
    double metres = metres(unit);
    boolean described = PROJECTIONS.containsKey(name);
    Crs crs =
        Crs.parse(described ? parameters(east * metres, north * metres) : wellKnownText(), origin);
    return (x, y) ->
        Double.isFinite(x + y)
            ? crs.toDegrees(x * metres, y * metres).orElseGet(GridMapping::nowhere)
            : nowhere();
  }

  private static double[] nowhere() {
    return new double[] {Double.NaN, Double.NaN};
  }

  private double metres(String unit) {
    if (!unit.matches("k?m|(kilo)?met(er|re)s?")) {
      throw new BadInputException(
          "%s maps coordinates in \"%s\", not in m or km. Correct their units with ncatted.",
          origin, unit);
    }
    return unit.startsWith("k") ? 1000 : 1;
  }

  private OptionalDouble number(String... attributes) {
    return Stream.of(attributes).map(numbers).flatMapToDouble(Arrays::stream).findFirst();
  }

  private double required(String... attributes) {
    return number(attributes)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s is a %s mapping without %s. Add that with ncatted.",
                    origin, name, attributes[0]));
  }

  private double major() {
    return number("semi_major_axis", "earth_radius").orElse(WGS84_MAJOR);
  }

  /** A radius alone means a sphere, and so does an inverse flattening of 0. */
  private double minor() {
    double inverse =
        number("inverse_flattening")
            .orElse(
                number("semi_major_axis", "earth_radius").isPresent()
                    ? 0
                    : WGS84_INVERSE_FLATTENING);
    return number("semi_minor_axis").orElse(inverse == 0 ? major() : major() * (1 - 1 / inverse));
  }

  private String parameters(double east, double north) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("a", major());
    values.put("b", minor());
    values.put("x_0", east);
    values.put("y_0", north);
    values.put(
        "lon_0",
        required(
            "longitude_of_projection_origin",
            "longitude_of_central_meridian",
            "straight_vertical_longitude_from_pole"));
    double[] parallels = numbers.apply("standard_parallel");
    double scale =
        number("scale_factor_at_projection_origin", "scale_factor_at_central_meridian").orElse(1);
    double squaredEccentricity = 1 - Math.pow(minor() / major(), 2);
    // A cylinder is true to scale along its standard parallel. Proj4J heeds only the factor of one,
    // and only the parallel of the other.
    if (name.equals("mercator")) {
      double sine = parallels.length == 0 ? 0 : Math.sin(Math.toRadians(parallels[0]));
      values.put(
          "k_0",
          parallels.length == 0
              ? scale
              : Math.sqrt((1 - sine * sine) / (1 - squaredEccentricity * sine * sine)));
    } else if (name.equals("lambert_cylindrical_equal_area")) {
      values.put(
          "lat_ts",
          parallels.length > 0
              ? parallels[0]
              : Math.toDegrees(
                  Math.asin(
                      Math.sqrt((1 - scale * scale) / (1 - squaredEccentricity * scale * scale)))));
    } else {
      values.put("lat_0", required("latitude_of_projection_origin"));
      if (name.contains("conic")) {
        values.put("lat_1", required("standard_parallel"));
        values.put("lat_2", parallels[parallels.length - 1]);
      } else if (parallels.length > 0) {
        values.put("lat_ts", parallels[0]);
      } else {
        values.put("k_0", scale);
        // Without this, Proj4J makes a polar plane true at the equator.
        values.put("lat_ts", required("latitude_of_projection_origin"));
      }
    }
    return values.entrySet().stream()
        .map(
            entry ->
                " +" + entry.getKey() + "=" + BigDecimal.valueOf(entry.getValue()).toPlainString())
        .collect(Collectors.joining("", "+proj=" + PROJECTIONS.get(name), ""));
  }

  private String wellKnownText() {
    return Stream.of("crs_wkt", "spatial_ref")
        .map(texts)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s has the grid mapping \"%s\", which Whittle cannot invert. Regrid the file,"
                        + " or add its longitudes and latitudes.",
                    origin, name));
  }

  private Inverse rotatedPole(double radians) {
    double pole = Math.toRadians(required("grid_north_pole_latitude"));
    double meridian = required("grid_north_pole_longitude") + 180;
    double turn = Math.toRadians(number("north_pole_grid_longitude").orElse(0));
    return (x, y) -> {
      double along = Math.cos(y * radians) * Math.cos(x * radians - turn);
      double across = Math.cos(y * radians) * Math.sin(x * radians - turn);
      double up = Math.sin(y * radians);
      return degrees(
          meridian,
          Math.sin(pole) * along - Math.cos(pole) * up,
          across,
          Math.cos(pole) * along + Math.sin(pole) * up);
    };
  }

  /** Where the line of sight at two scanning angles first meets the ellipsoid. */
  private Inverse geostationary() {
    boolean sweepsX =
        texts.apply("sweep_angle_axis").equalsIgnoreCase("x")
            || texts.apply("fixed_angle_axis").equalsIgnoreCase("y");
    double meridian = required("longitude_of_projection_origin");
    double major = major();
    double orbit = major + required("perspective_point_height");
    double squash = Math.pow(major / minor(), 2);
    return (x, y) -> {
      double east = sweepsX ? Math.tan(x) / Math.cos(y) : Math.tan(x);
      double north = sweepsX ? Math.tan(y) : Math.tan(y) / Math.cos(x);
      double square = 1 + east * east + squash * north * north;
      double depth =
          (orbit - Math.sqrt(orbit * orbit - square * (orbit * orbit - major * major))) / square;
      return degrees(meridian, orbit - depth, depth * east, squash * depth * north);
    };
  }

  /** The direction of a vector whose first axis points to the equator at some meridian. */
  private static double[] degrees(double meridian, double x, double y, double z) {
    return new double[] {
      Math.IEEEremainder(meridian + Math.toDegrees(Math.atan2(y, x)), 360),
      Math.toDegrees(Math.atan2(z, Math.hypot(x, y)))
    };
  }
}
