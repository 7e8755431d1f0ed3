package dev.whittle.io.csv;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a date and time. Without a zone, a time is in UTC. */
final class Times {
  private static final String CLOCK =
      "(?:(?:T|_|,? +(?:AT )?)(?<hour>\\d\\d?)"
          + "(?:[:.]?(?<minute>\\d\\d)(?:[:.]?(?<second>\\d\\d(?:[.,]\\d+)?))?)?"
          + " *(?:(?<half>[AP])\\.?M\\.?)?)?"
          + " *(?:Z|UTC?|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?";
  private static final Pattern SEPARATED =
      Pattern.compile(
          "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +)?"
              + "(?<a>\\d{1,4}|[A-Z]{3,9})(?:ST|ND|RD|TH)?(?<gap>[-/., ]{1,2})"
              + "(?<b>\\d\\d?|[A-Z]{3,9})(?:ST|ND|RD|TH)?[-/., ]{1,2}(?<c>\\d{1,4})"
              + CLOCK);
  private static final Pattern COMPACT =
      Pattern.compile("(?<a>(?:1[6-9]|2[01])\\d\\d)(?<gap>)(?<b>[01]\\d)(?<c>[0-3]\\d)" + CLOCK);
  private static final Pattern YEAR_MONTH = Pattern.compile("\\d{4}-\\d\\d");

  private static final String ISO = "0000-00-00T00:00:00";

  private Times() {}

  private static @Nullable Matcher match(String cell) {
    String text = Numbers.normalize(cell).toUpperCase(Locale.ROOT);
    Matcher date = SEPARATED.matcher(YEAR_MONTH.matcher(text).matches() ? text + "-01" : text);
    return date.matches() || date.usePattern(COMPACT).matches() ? date : null;
  }

  static boolean isTime(String cell) {
    return match(cell) != null;
  }

  /** Whether the cell is eight digits that spell a date, such as 20240131. */
  static boolean isCompactDate(String cell) {
    Matcher date = COMPACT.matcher(cell);
    return cell.length() == 8 && date.matches() && day(date, DateOrder.YMD) != null;
  }

  /** The order that this cell proves, if its spelling leaves the order open. */
  static @Nullable DateOrder evidence(String cell) {
    Matcher date = match(cell);
    if (date == null || spelledOrder(date) != null || mayLeadWithYear(date)) {
      return null;
    }
    boolean dayFirst = day(date, DateOrder.DMY) != null;
    boolean monthFirst = day(date, DateOrder.MDY) != null;
    return dayFirst == monthFirst ? null : dayFirst ? DateOrder.DMY : DateOrder.MDY;
  }

  /** Seconds since 1970. */
  static double parse(String cell, @Nullable DateOrder columnOrder) {
    Matcher date = match(cell);
    if (date == null) {
      throw Numbers.refusal(cell, "is not a time; write it as in 2024-01-31T17:30:00Z");
    }
    DateOrder order = spelledOrder(date);
    order = order == null ? columnOrder : order;
    LocalDate day = order == null ? onlyReading(cell, date) : day(date, order);
    if (day == null) {
      throw Numbers.refusal(
          cell,
          order == null
              ? "is not a date of the calendar; correct it"
              : "is not a date in the order " + order + "; correct it, or use --date-order");
    }
    return day.toEpochDay() * 86400.0 + clock(cell, date);
  }

  /** The commonest spelling, 2024-01-31T17:30:00 with or without Z, without a regex; else NaN. */
  static double iso(String cell) {
    int length = ISO.length();
    if (cell.length() != length && !(cell.length() == length + 1 && cell.endsWith("Z"))) {
      return Double.NaN;
    }
    long digits = 0; // yyyyMMddHHmmss
    for (int at = 0; at < length; at++) {
      char c = cell.charAt(at);
      char form = ISO.charAt(at);
      if (form == '0' ? c < '0' || c > '9' : c != form && !(form == 'T' && c == ' ')) {
        return Double.NaN;
      }
      digits = form == '0' ? 10 * digits + (c - '0') : digits;
    }
    int day = (int) (digits / 1_000_000);
    int clock = (int) (digits % 1_000_000);
    try {
      return (double)
          LocalDateTime.of(
                  day / 10_000,
                  day / 100 % 100,
                  day % 100,
                  clock / 10_000,
                  clock / 100 % 100,
                  clock % 100)
              .toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** With hyphens, 24-01-31 is as likely to start with its year as to end with it. */
  private static boolean mayLeadWithYear(Matcher date) {
    return date.group("gap").equals("-")
        && date.group("c").length() == 2
        && day(date, DateOrder.YMD) != null;
  }

  private static @Nullable LocalDate onlyReading(String cell, Matcher date) {
    if (mayLeadWithYear(date)) {
      throw Numbers.refusal(cell, "may start or end with its year; say which with --date-order");
    }
    LocalDate dayFirst = day(date, DateOrder.DMY);
    LocalDate monthFirst = day(date, DateOrder.MDY);
    if (dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst)) {
      throw Numbers.refusal(
          cell,
          "could be "
              + dayFirst
              + " or "
              + monthFirst
              + "; say which with --date-order dmy or mdy");
    }
    return dayFirst != null ? dayFirst : monthFirst;
  }

  private static @Nullable DateOrder spelledOrder(Matcher date) {
    if (isName(date.group("a"))) {
      return DateOrder.MDY;
    } else if (date.group("a").length() > 2) {
      return DateOrder.YMD;
    }
    return isName(date.group("b")) ? DateOrder.DMY : null;
  }

  private static boolean isName(String part) {
    return part.charAt(0) > '9';
  }

  private static @Nullable LocalDate day(Matcher date, DateOrder order) {
    String year = date.group(order == DateOrder.YMD ? "a" : "c");
    String month = date.group(order == DateOrder.MDY ? "a" : "b");
    String day = date.group(order == DateOrder.DMY ? "a" : order == DateOrder.MDY ? "b" : "c");
    if (isName(day) || year.length() % 2 != 0) {
      return null;
    }
    int number = Integer.parseInt(year);
    if (year.length() == 2) {
      number += number < 69 ? 2000 : 1900; // As in POSIX strptime.
    }
    try {
      return LocalDate.of(number, month(month), Integer.parseInt(day));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int month(String part) {
    if (!isName(part)) {
      return Integer.parseInt(part);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(part)) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static double clock(String cell, Matcher date) {
    double hour = part(date, "hour");
    double minute = part(date, "minute");
    double second = part(date, "second");
    String half = date.group("half");
    double seconds = 3600 * (half == null ? hour : hour % 12 + (half.equals("P") ? 12 : 0));
    seconds += 60 * minute + second;
    if ((half != null && hour > 12) || minute > 59 || second >= 61 || seconds > 86400) {
      throw Numbers.refusal(cell, "has an impossible time of day; correct it");
    }
    String zone = date.group("zone");
    return zone == null ? seconds : seconds - offset(cell, zone);
  }

  private static double part(Matcher date, String name) {
    String text = date.group(name);
    return text == null ? 0 : Numbers.plain(text.replace(',', '.'), '.');
  }

  /**
   * The seconds by which a time's stated zone is ahead of UTC, or NaN if it states none but UTC
   * itself.
   */
  static double offset(String cell) {
    Matcher date = Double.isNaN(iso(cell)) ? match(cell) : null;
    String zone = date == null ? null : date.group("zone");
    return zone == null ? Double.NaN : offset(cell, zone);
  }

  private static double offset(String cell, String zone) {
    try {
      return ZoneOffset.of(zone).getTotalSeconds();
    } catch (DateTimeException e) {
      throw Numbers.refusal(cell, "has an impossible offset from UTC; correct it");
    }
  }
}
