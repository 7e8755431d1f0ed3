package dev.whittle.io.netcdf;

import dev.whittle.io.netcdf.format.Variable;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A CF time axis, such as "hours since 1900-01-01 00:00 +1:00" in some calendar.
 *
 * @param unit microseconds in one step, or 0 if steps are calendar months
 * @param monthsPerStep calendar months in one step, or 0
 * @param months the origin's month, from January of year 0
 * @param day the origin's day of the month
 * @param micros the origin's time of day in UTC, which may lie outside the day
 */
record CfTime(
    CfCalendar calendar, double unit, int monthsPerStep, long months, int day, long micros) {
  static final long SECOND = 1_000_000;
  static final long DAY = 86_400 * SECOND;

  /** Stands for a missing time, or for one more than 100,000 years from the origin. */
  static final long MISSING = Long.MIN_VALUE;

  private static final double FARTHEST = 100_000 * 365.0 * DAY;

  private static final Pattern UNITS =
      Pattern.compile(
          "(?<unit>[a-z_]+)\\s+(?:since|after|from)\\s+(?<year>[+-]?\\d{1,4})"
              + "(?:[-/](?<month>\\d\\d?)(?:[-/](?<day>\\d\\d?))?)?"
              + "(?:(?:t|\\s+)(?<hour>\\d\\d?)(?::\\s?(?<minute>\\d\\d?)(?::\\s?(?<second>\\d\\d?(?:\\.\\d*)?))?)?)?"
              + "\\s*(?:z|utc|gmt|ut)?\\s*(?:(?<sign>[+-]|(?<=\\s))(?<zoneHour>\\d\\d?)(?::?(?<zoneMinute>\\d\\d))?)?");

  /** The axis, unless the units or the calendar are not CF's. */
  static Optional<CfTime> parse(String units, String calendarName) {
    Matcher match = UNITS.matcher(units.strip().toLowerCase(Locale.ROOT));
    CfCalendar calendar = CfCalendar.named(calendarName).orElse(null);
    if (calendar == null || !match.matches()) {
      return Optional.empty();
    }
    String name = match.group("unit");
    int monthsPerStep = name.matches("months?") ? 1 : name.matches("years?|yrs?") ? 12 : 0;
    double unit = microsIn(name);
    int year = (int) number(match, "year", 0);
    int month = (int) number(match, "month", 1);
    int day = (int) number(match, "day", 1);
    if ((unit == 0 && monthsPerStep == 0) || month < 1 || month > 12 || day < 1 || day > 31) {
      return Optional.empty();
    }
    // In the two historical calendars, the year -1 is 1 BC, which is our year 0.
    if (year < 0 && (calendar == CfCalendar.STANDARD || calendar == CfCalendar.JULIAN)) {
      year++;
    }
    double zone = 60 * number(match, "zoneHour", 0) + number(match, "zoneMinute", 0);
    double minutes =
        60 * number(match, "hour", 0)
            + number(match, "minute", 0)
            + ("-".equals(match.group("sign")) ? zone : -zone);
    long micros = Math.round((60 * minutes + number(match, "second", 0)) * SECOND);
    return Optional.of(
        new CfTime(calendar, unit, monthsPerStep, 12L * year + month - 1, day, micros));
  }

  static Optional<CfTime> of(Variable variable) {
    return parse(variable.text("units"), variable.text("calendar"));
  }

  /** Microseconds since 1970, or {@link #MISSING}. */
  long timestamp(double value) {
    if (!(Math.abs(value) * (unit + monthsPerStep * 31.0 * DAY) < FARTHEST)) {
      return MISSING;
    }
    long start;
    long elapsed;
    if (monthsPerStep > 0) {
      double steps = value * monthsPerStep;
      long whole = (long) Math.floor(steps);
      start = calendar.day(months + whole, day);
      elapsed = Math.round((steps - whole) * (calendar.day(months + whole + 1, day) - start) * DAY);
    } else {
      // Whole steps apart: their product can exceed the 53 bits of a double.
      long whole = unit < 1 ? 0 : (long) value;
      start = calendar.day(months, day);
      elapsed = whole * (long) unit + Math.round((value - whole) * unit);
    }
    long second = Math.floorDiv(elapsed + SECOND / 2, SECOND) * SECOND;
    boolean roundedOff = (unit >= SECOND || monthsPerStep > 0) && Math.abs(elapsed - second) <= 1;
    long total = micros + (roundedOff ? second : elapsed);
    return calendar.timestamp(start + Math.floorDiv(total, DAY), Math.floorMod(total, DAY));
  }

  private static double microsIn(String unit) {
    return switch (unit) {
      case "nanoseconds", "nanosecond", "ns" -> 1e-3;
      case "microseconds", "microsecond", "us" -> 1;
      case "milliseconds", "millisecond", "msecs", "msec", "ms" -> 1e3;
      case "seconds", "second", "secs", "sec", "s" -> 1e6;
      case "minutes", "minute", "mins", "min" -> 60e6;
      case "hours", "hour", "hrs", "hr", "h" -> 3600e6;
      case "days", "day", "d" -> 86_400e6;
      case "weeks", "week" -> 7 * 86_400e6;
      case "common_years", "common_year" -> 365 * 86_400e6;
      default -> 0;
    };
  }

  private static double number(Matcher match, String group, double otherwise) {
    String text = match.group(group);
    return text == null ? otherwise : Double.parseDouble(text);
  }
}
