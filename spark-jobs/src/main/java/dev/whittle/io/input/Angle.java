package dev.whittle.io.input;

import dev.whittle.io.Unit;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** How a column gives an angle, by its declared unit or its heading. */
public enum Angle {
  /** East or north. */
  DEGREES(1),
  /** Degrees west or south. */
  REVERSED(-1),
  RADIANS(180 / Math.PI),
  /** A length on a map, or an angle from the pole. */
  OTHER(Double.NaN);

  /** Metadata by which a column is in degrees east or north, whatever its heading says. */
  public static final Metadata IN_DEGREES =
      new MetadataBuilder().putString(Unit.KEY, "degrees east or north").build();

  private static final Pattern UNIT_IN_HEADING = Pattern.compile("([(\\[°]|deg|rad(ians?)?$).*");

  private final double degrees;

  Angle(double degrees) {
    this.degrees = degrees;
  }

  /** The degrees in one of its units. */
  public double degrees() {
    return degrees;
  }

  /**
   * A declared unit decides. Else a heading does, as in {@code lon (W)}, {@code lon_degW} or {@code
   * lat_rad}. A bare {@code lat_s} says nothing, since it may be a start or a southern edge.
   */
  public static Angle of(String heading, @Nullable String units) {
    String name = heading.toLowerCase(Locale.ROOT);
    Matcher unit = UNIT_IN_HEADING.matcher(name);
    String text =
        units != null && !units.matches("(?i)\\W*(deg\\w{0,4})?\\W*")
            ? units.toLowerCase(Locale.ROOT)
            : unit.find() ? unit.group() : "";
    List<String> words = List.of(text.replaceAll("deg(rees?)?", " deg ").split("\\P{L}+", -1));
    Predicate<String> says = pattern -> words.stream().anyMatch(word -> word.matches(pattern));
    boolean sexagesimal = says.test("d+|deg") && says.test("m+|min");
    if (name.matches("co[-_ ]?lat.*")
        || (!sexagesimal && says.test("k?m|(kilo)?met(er|re)s?|ft|feet"))) {
      return OTHER;
    } else if (says.test("rad(ian)?s?")) {
      return RADIANS;
    }
    // A heading such as "lon (+E, -W)" or "lon (W < 0)" means the usual way.
    boolean usual =
        says.test("e|east|n|north|neg(ative)?|minus") || text.matches(".*(-\\s*[ws]|<|=\\s*-).*");
    return !usual && says.test(sexagesimal ? "w|west|south" : "w|west|s|south")
        ? REVERSED
        : DEGREES;
  }

  public static Angle of(StructField field) {
    return of(field.name(), Unit.of(field));
  }
}
