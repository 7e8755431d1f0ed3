package dev.whittle.graph.road;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of OpenStreetMap's tags, also as OSMnx writes them where it has joined several
 * ways: {@code ['25 mph', '30 mph']}.
 */
public final class Tags {
  /** Kilometres in a mile. */
  public static final double MILE = 1.609344;

  /** Kilometres in a nautical mile. */
  public static final double NAUTICAL_MILE = 1.852;

  private static final Pattern SPEED =
      Pattern.compile("(\\d{1,3}(?:\\.\\d+)?) *(mph|knots|km/?h|kph)?");
  private static final Pattern ZONE = Pattern.compile("([a-z]{2}):zone:?(\\d{1,3})");

  private Tags() {}

  /** The items of a list, or the text itself. */
  public static List<String> items(String text) {
    return Arrays.stream(
            text.replaceAll("^\\[|]$", "").split(text.startsWith("[") ? "," : "[;|]", -1))
        .map(item -> item.strip().replaceAll("^['\"]|['\"]$", ""))
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** The most important of the classes. */
  static @Nullable String highway(String text) {
    return items(text).stream()
        .min(Comparator.comparing(RoadClass::of).thenComparing(Comparator.naturalOrder()))
        .orElse(null);
  }

  /**
   * The mean of the speed limits, in km/h. A word such as {@code signals}, {@code none} or {@code
   * DE:urban} states none, and nor does 0.
   *
   * @param plain the km/h in one unit of a number that has none of its own
   */
  static OptionalDouble limit(String text, double plain) {
    return items(text.toLowerCase(Locale.ROOT)).stream()
        .mapToDouble(item -> oneLimit(item, plain))
        .filter(limit -> limit > 0)
        .average();
  }

  private static double oneLimit(String item, double plain) {
    Matcher zone = ZONE.matcher(item);
    if (zone.matches()) {
      return Double.parseDouble(zone.group(2))
          * (Set.of("gb", "uk", "us").contains(zone.group(1)) ? MILE : 1);
    }
    Matcher speed = SPEED.matcher(item);
    if (!speed.matches()) {
      return 0;
    }
    return Double.parseDouble(speed.group(1))
        * switch (Objects.requireNonNullElse(speed.group(2), "")) {
          case "" -> plain;
          case "mph" -> MILE;
          case "knots" -> NAUTICAL_MILE;
          default -> 1;
        };
  }

  /** The mean of the numbers of lanes. */
  static OptionalDouble lanes(String text) {
    return items(text).stream()
        .filter(item -> item.matches("\\d{1,2}(\\.\\d+)?"))
        .mapToDouble(Double::parseDouble)
        .filter(lanes -> lanes > 0)
        .average();
  }
}
