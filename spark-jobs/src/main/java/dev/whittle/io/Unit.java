package dev.whittle.io;

import dev.whittle.BadInputException;
import dev.whittle.graph.road.Tags;
import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A unit that can be converted: one of temperature, or of speed.
 *
 * @param symbol its spelling in CF
 * @param size one of it, in kelvin or in km/h
 * @param zero its zero, in the same
 */
public record Unit(String symbol, Kind kind, double size, double zero) {
  /** The key under which a column's metadata hold its unit. */
  public static final String KEY = "units";

  public static final Unit KELVIN = new Unit("K", Kind.TEMPERATURE, 1, 0);

  private static final String DEGREES = "(°|º|deg\\.?|degrees?)?";

  /** By the pattern of their spellings in lower case, without spaces, underscores or carets. */
  private static final Map<String, Unit> KNOWN =
      Map.of(
          DEGREES + "(k|kelvins?)",
          KELVIN,
          DEGREES + "(c|celsius|centigrade)|℃",
          new Unit("degC", Kind.TEMPERATURE, 1, 273.15),
          DEGREES + "(f|fahrenheit)|℉",
          new Unit("degF", Kind.TEMPERATURE, 5.0 / 9, 459.67 * 5 / 9),
          "km/?hr?|kph|kmph|km\\.?h-1",
          new Unit("km h-1", Kind.SPEED, 1, 0),
          "mph|mi/h|mi\\.?h-1",
          new Unit("mi h-1", Kind.SPEED, Tags.MILE, 0),
          "(m|met(er|re)s?)(/|per)s(ec(ond)?)?|m\\.?s(\\*\\*)?-1|mps",
          new Unit("m s-1", Kind.SPEED, 3.6, 0),
          "cm/s|cm\\.?s-1",
          new Unit("cm s-1", Kind.SPEED, 0.036, 0),
          "kn|kts?|knots?",
          new Unit("knot", Kind.SPEED, Tags.NAUTICAL_MILE, 0));

  /** What a unit measures. */
  public enum Kind {
    TEMPERATURE,
    SPEED
  }

  /** The way from one unit to another: scale · value + shift. */
  public record Change(double scale, double shift) implements Serializable {
    public static final Change NONE = new Change(1, 0);

    public double of(double value) {
      return scale * value + shift;
    }

    public Column of(Column values) {
      return equals(NONE) ? values : values.multiply(scale).plus(shift);
    }

    /** The change of a difference, such as an error or a bias. */
    public Change ofDifferences() {
      return new Change(scale, 0);
    }
  }

  /** The unit that a text spells, if it is one that can be converted. */
  public static Optional<Unit> parse(@Nullable String text) {
    String bare = bare(Objects.requireNonNullElse(text, ""));
    return KNOWN.keySet().stream().filter(bare::matches).findFirst().map(KNOWN::get);
  }

  private static String bare(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[\\s_^]", "");
  }

  /** The unit that a column declares, or null. */
  public static @Nullable String of(StructField field) {
    return field.metadata().contains(KEY) ? field.metadata().getString(KEY) : null;
  }

  /**
   * The change from one unit to another, unless there is none. Where either is unknown, values stay
   * as they are.
   */
  public static Optional<Change> between(@Nullable String from, @Nullable String to) {
    if (from == null
        || to == null
        || from.isBlank()
        || to.isBlank()
        || bare(from).equals(bare(to))) {
      return Optional.of(Change.NONE);
    }
    return parse(from)
        .flatMap(
            source ->
                parse(to)
                    .filter(target -> target.kind == source.kind)
                    .map(
                        target ->
                            new Change(
                                source.size / target.size,
                                (source.zero - target.zero) / target.size)));
  }

  /**
   * The change from one unit to another.
   *
   * @param what the values, for a message
   * @throws BadInputException if there is none
   */
  public static Change require(@Nullable String from, @Nullable String to, String what) {
    return between(from, to)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s is in %s, which cannot be converted to %s. Only temperatures and speeds"
                        + " can. If both mean the same, give --units %3$s.",
                    what, String.valueOf(from), String.valueOf(to)));
  }
}
