package dev.whittle.io.netcdf;

import java.time.LocalDate;
import java.util.Locale;
import java.util.Optional;

/** The calendars of CF. Each numbers its days consecutively; year 0 comes before year 1. */
enum CfCalendar {
  /** Julian until 4 October 1582, which 15 October follows. */
  STANDARD,
  PROLEPTIC_GREGORIAN,
  JULIAN,
  NO_LEAP,
  ALL_LEAP,
  DAYS_360;

  /** The day of 1 January of the Julian year 0, counted from the Gregorian 1970-01-01. */
  private static final long JULIAN_ORIGIN = -719_530;

  private static final long REFORM = LocalDate.of(1582, 10, 15).toEpochDay();

  static Optional<CfCalendar> named(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT)) {
          case "", "standard", "gregorian", "utc" -> STANDARD;
          case "proleptic_gregorian", "tai" -> PROLEPTIC_GREGORIAN;
          case "julian" -> JULIAN;
          case "noleap", "no_leap", "365_day", "365_days", "365" -> NO_LEAP;
          case "all_leap", "366_day", "366_days", "366" -> ALL_LEAP;
          case "360_day", "360_days", "360" -> DAYS_360;
          default -> null;
        });
  }

  /** The number of a day; {@code months} counts from January of year 0, {@code day} from 1. */
  long day(long months, int day) {
    long year = Math.floorDiv(months, 12);
    java.time.Month month = java.time.Month.of(Math.floorMod(months, 12) + 1);
    return switch (this) {
      case STANDARD -> {
        long gregorian = PROLEPTIC_GREGORIAN.day(months, day);
        yield gregorian >= REFORM ? gregorian : JULIAN.day(months, day);
      }
      case PROLEPTIC_GREGORIAN -> LocalDate.of((int) year, month, 1).toEpochDay() + day - 1;
      case JULIAN ->
          JULIAN_ORIGIN
              + 365 * year
              + Math.floorDiv(year + 3, 4)
              + month.firstDayOfYear(year % 4 == 0)
              + day
              - 2;
      case NO_LEAP -> 365 * year + month.firstDayOfYear(false) + day - 2;
      case ALL_LEAP -> 366 * year + month.firstDayOfYear(true) + day - 2;
      case DAYS_360 -> 30 * months + day - 1;
    };
  }

  /**
   * Microseconds since 1970 of the timestamp that bears this day's date. Where a month is longer
   * than the real one, its extra days share the last real day, so that times keep their order.
   */
  long timestamp(long day, long microsOfDay) {
    if (this == PROLEPTIC_GREGORIAN || (this == STANDARD && day >= REFORM)) {
      return day * CfTime.DAY + microsOfDay;
    } else if (this == STANDARD) {
      return JULIAN.timestamp(day, microsOfDay);
    }
    long origin = day(0, 1);
    long months = Math.floorDiv((day - origin) * 48, day(48, 1) - origin) + 1;
    while (day(months, 1) > day) {
      months--;
    }
    long first = day(months, 1);
    long realFirst = PROLEPTIC_GREGORIAN.day(months, 1);
    long realLength = PROLEPTIC_GREGORIAN.day(months + 1, 1) - realFirst;
    long extra = Math.max(0, day(months + 1, 1) - first - realLength);
    long intoMonth = (day - first) * CfTime.DAY + microsOfDay;
    long lastDay = (realLength - 1) * CfTime.DAY;
    return realFirst * CfTime.DAY
        + (intoMonth <= lastDay ? intoMonth : lastDay + (intoMonth - lastDay) / (extra + 1));
  }
}
