package dev.whittle.io.geo;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Turns the well-known text of a shapefile's .prj, which has no code, into PROJ parameters. */
final class Prj {
  private static final String NUMBER = "([-+\\d.eE]+)";

  /** The datums that lie within a few metres of WGS 84. */
  private static final Pattern MODERN =
      Pattern.compile(
          "(?i).*(WGS_?(19)?84|North_American_(Datum_)?1983|NAD_?(19)?83|ETRS|European_Terrestrial|GDA|Geocentric_Datum_of_Australia|NZGD_?2000|RGF|Reseau_Geodesique_Francais|SIRGAS|JGD|China_2000|SWEREF|Korea_2000|ITRF).*");

  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "transverse_mercator",
          "tmerc",
          "gauss_kruger",
          "tmerc",
          "lambert_conformal_conic",
          "lcc",
          "mercator",
          "merc",
          "mercator_auxiliary_sphere",
          "merc",
          "albers",
          "aea",
          "albers_conic_equal_area",
          "aea",
          "lambert_azimuthal_equal_area",
          "laea");

  private static final Map<String, String> PARAMETERS =
      Map.of(
          "false_easting",
          "x_0",
          "false_northing",
          "y_0",
          "central_meridian",
          "lon_0",
          "longitude_of_center",
          "lon_0",
          "latitude_of_origin",
          "lat_0",
          "latitude_of_center",
          "lat_0",
          "standard_parallel_1",
          "lat_1",
          "standard_parallel_2",
          "lat_2",
          "scale_factor",
          "k_0");

  private Prj() {}

  /** The parameters, or an {@link IllegalArgumentException} that says what is not known. */
  static String parameters(String text) {
    List<MatchResult> datum =
        find(text, "DATUM\\[\"([^\"]*)\", *SPHEROID\\[\"[^\"]*\", *" + NUMBER + ", *" + NUMBER);
    if (datum.isEmpty() || find(text, "PRIMEM\\[\"(?:Greenwich)\"").isEmpty()) {
      throw new IllegalArgumentException("it is neither a code nor well-known text from Greenwich");
    }
    List<MatchResult> shift = find(text, "TOWGS84\\[([^]]*)]");
    if (shift.isEmpty() && !MODERN.matcher(datum.get(0).group(1)).matches()) {
      throw new IllegalArgumentException(
          "the shift of its datum " + datum.get(0).group(1) + " is not stated");
    }
    String method =
        find(text, "PROJECTION\\[\"([^\"]*)\"").stream()
            .map(name -> name.group(1).toLowerCase(Locale.ROOT).replaceFirst("_[12]sp$", ""))
            .findFirst()
            .orElse("");
    String radius = datum.get(0).group(2);
    double inverse = Double.parseDouble(datum.get(0).group(3));
    double flattening = inverse == 0 ? 0 : 1 / inverse;
    String earth =
        method.endsWith("auxiliary_sphere")
            ? " +a=" + radius + " +b=" + radius + " +nadgrids=@null"
            : " +a="
                + radius
                + " +b="
                + Double.parseDouble(radius) * (1 - flattening)
                + (shift.isEmpty() ? "" : " +towgs84=" + shift.get(0).group(1).replace(" ", ""));
    return (method.isEmpty() ? "+proj=longlat" : projection(method, text)) + earth;
  }

  private static String projection(String method, String text) {
    String name = PROJECTIONS.get(method);
    if (name == null) {
      throw new IllegalArgumentException("its projection " + method + " is known only by a code");
    }
    List<MatchResult> units = find(text, "UNIT\\[\"[^\"]*\", *" + NUMBER);
    double metres = units.size() < 2 ? 1 : Double.parseDouble(units.get(units.size() - 1).group(1));
    StringBuilder parameters = new StringBuilder("+proj=" + name + " +to_meter=" + metres);
    for (MatchResult parameter : find(text, "PARAMETER\\[\"([^\"]*)\", *" + NUMBER)) {
      String key = PARAMETERS.get(parameter.group(1).toLowerCase(Locale.ROOT));
      double value = Double.parseDouble(parameter.group(2));
      if (key == null && value != 0) {
        throw new IllegalArgumentException(
            "its parameter " + parameter.group(1) + " is known only by a code");
      }
      if (key != null) {
        // A false origin is in the system's own unit here, and in metres for PROJ.
        parameters
            .append(" +")
            .append(name.equals("merc") && key.equals("lat_1") ? "lat_ts" : key)
            .append('=')
            .append(
                BigDecimal.valueOf(key.equals("x_0") || key.equals("y_0") ? value * metres : value)
                    .toPlainString());
      }
    }
    return parameters.toString();
  }

  private static List<MatchResult> find(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().toList();
  }
}
