package dev.whittle.io.netcdf;

import dev.whittle.io.netcdf.format.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The coordinates that get a fixed column name, and the evidence by which they are found. */
enum Coordinate {
  LON(
      "lon",
      "longitude",
      "X",
      "degrees?[_ ]?(e(ast)?|w(est)?)",
      "(nav_|x|t|geo|g)?lon(g|gitude|s)?"),
  LAT("lat", "latitude", "Y", "degrees?[_ ]?(n(orth)?|s(outh)?)", "(nav_|x|t|geo|g)?lat(itude|s)?"),
  TIME("time", "time", "T", "", "(valid_)?time");

  /** Angles on a rotated sphere, and lengths on a map, are not places on the globe. */
  private static final Pattern PROJECTED =
      Pattern.compile("(?is)(grid_l|projection_|rlon|rlat).*|.*(?<!un)rotated.*");

  private static final int BY_STANDARD_NAME = 4;

  private final String column;
  private final String standardName;
  private final String axis;
  private final String units;
  private final String names;

  Coordinate(String column, String standardName, String axis, String units, String names) {
    this.column = column;
    this.standardName = standardName;
    this.axis = axis;
    this.units = units;
    this.names = names;
  }

  String column() {
    return column;
  }

  /** The best of the candidates to be this coordinate of {@code data}. */
  Optional<Variable> find(Variable data, List<Variable> candidates) {
    return candidates.stream()
        .filter(candidate -> evidence(candidate) > 0)
        .max(
            Comparator.comparing(
                    (Variable v) -> !v.text("standard_name").equals("forecast_reference_time"))
                .thenComparing(v -> this == TIME || evidence(v) >= BY_STANDARD_NAME)
                .thenComparing(v -> isListed(v, data) || v.isCoordinate())
                .thenComparingInt(this::evidence)
                .thenComparing(v -> v.group().equals(data.group()))
                .thenComparingInt(v -> v.dimensions().size()));
  }

  /** Whether the attribute {@code coordinates} of some data names a variable. */
  static boolean isListed(Variable variable, Variable data) {
    return data.words("coordinates").stream()
        .anyMatch(name -> name.substring(name.lastIndexOf('/') + 1).equals(variable.name()));
  }

  /** Whether a variable has one of this coordinate's usual names. */
  boolean isNamed(Variable variable) {
    return variable.name().toLowerCase(Locale.ROOT).matches(names);
  }

  /** How strongly a variable's own attributes and name say that it is this coordinate. */
  int evidence(Variable variable) {
    String itsUnits = variable.text("units").toLowerCase(Locale.ROOT);
    String itsStandardName = variable.text("standard_name");
    if (!variable.type().isNumeric()
        || Stream.of(itsStandardName, variable.name(), variable.text("long_name"))
            .anyMatch(PROJECTED.asMatchPredicate())
        || itsUnits.matches("k?m|(kilo)?met(er|re)s?")) {
      return 0;
    }
    boolean byUnits = this == TIME ? CfTime.of(variable).isPresent() : itsUnits.matches(units);
    boolean byAxis =
        variable.text("axis").equalsIgnoreCase(axis)
            && (this == TIME || itsUnits.startsWith("deg"));
    boolean byStandardName =
        itsStandardName.equals(standardName)
            || variable.text("_CoordinateAxisType").equalsIgnoreCase(column);
    boolean byName = isNamed(variable) || variable.text("long_name").equalsIgnoreCase(standardName);
    return (byUnits ? 2 * BY_STANDARD_NAME : 0)
        + (byStandardName ? BY_STANDARD_NAME : 0)
        + (byAxis ? 2 : 0)
        + (byName ? 1 : 0);
  }
}
