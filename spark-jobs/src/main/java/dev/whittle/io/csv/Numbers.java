package dev.whittle.io.csv;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The spellings of a number. */
final class Numbers {
  /** Stands for a decimal mark that is not known. */
  static final char UNKNOWN = '?';

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "+nan", "null", "none", "nil", "missing", "#n/a",
          "#na", "<na>", "nat", "\\n", "-", "--", "\u2013", "\u2014", ".", "?");
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  // Groups of three, or the Indian twos before a last three.
  private static final String GROUPED =
      "[+-]?[1-9](?:\\d{0,2}([G '])\\d{3}(?:\\1\\d{3})*|\\d?(?:[G]\\d\\d)+[G]\\d{3})(?:[D]\\d*)?";
  private static final Pattern GROUPED_POINT =
      Pattern.compile(GROUPED.replace('G', ',').replace('D', '.'));
  private static final Pattern GROUPED_COMMA =
      Pattern.compile(GROUPED.replace('G', '.').replace('D', ','));

  private Numbers() {}

  static boolean isMissing(String trimmed) {
    return trimmed.length() < 8 && MISSING.contains(trimmed.toLowerCase(Locale.ROOT));
  }

  /** Strips every kind of space, the no-break and zero-width ones too. */
  static String trim(String text) {
    return StringUtils.strip(text.strip(), " \t\u00a0\u2007\u202f\u200b\ufeff");
  }

  /** Replaces typographic signs, spaces and apostrophes by their ASCII forms. */
  static String normalize(String text) {
    return StringUtils.replaceChars(trim(text), "\u2212\u2013\u00a0\u202f\u2009\u2019", "--   '");
  }

  /** Digits with an optional sign, mark and exponent, correctly rounded; NaN for all else. */
  static double plain(String text, char mark) {
    int length = text.length();
    boolean negative = length > 0 && text.charAt(0) == '-';
    int at = negative || (length > 0 && text.charAt(0) == '+') ? 1 : 0;
    long mantissa = 0;
    int digits = 0;
    int whole = -1;
    for (; at < length; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        mantissa = 10 * mantissa + (c - '0');
        digits++;
      } else if (c == mark && whole < 0) {
        whole = digits;
      } else {
        break;
      }
    }
    if (digits == 0 || (at < length && !isExponent(text, at))) {
      return Double.NaN;
    }
    if (at == length && digits < POWERS_OF_TEN.length) {
      // Both operands are exact, so the quotient is the nearest double.
      double value = mantissa / POWERS_OF_TEN[whole < 0 ? 0 : digits - whole];
      return negative ? -value : value;
    }
    return NumberInput.parseDouble(text.replace(mark, '.'), true);
  }

  private static boolean isExponent(String text, int from) {
    int at = from + 1;
    if (at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+')) {
      at++;
    }
    boolean valid = (text.charAt(from) | 0x20) == 'e' && at < text.length();
    for (; valid && at < text.length(); at++) {
      valid = text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }
    return valid;
  }

  /** Normalized text under one decimal mark, with or without grouping; NaN if it is no number. */
  static double read(String text, char mark) {
    double value = plain(text, mark);
    if (Double.isNaN(value)
        && text.length() < LONGEST
        && (mark == ',' ? GROUPED_COMMA : GROUPED_POINT).matcher(text).matches()) {
      return plain(StringUtils.replaceChars(text, mark == ',' ? ". '" : ", '", ""), mark);
    }
    return value;
  }

  static boolean isNumber(String cell) {
    String text = normalize(cell);
    return !Double.isNaN(read(text, '.')) || !Double.isNaN(read(text, ','));
  }

  /** The number in a cell that is not missing. An unknown mark favours the point. */
  static double parse(String cell, char mark) {
    String text = normalize(cell);
    double point = read(text, '.');
    double comma = read(text, ',');
    double value = mark == ',' || (mark == UNKNOWN && Double.isNaN(point)) ? comma : point;
    if (mark == UNKNOWN && text.indexOf(',') >= 0 && Math.abs(point - comma) > 0) {
      throw refusal(
          cell, "could be " + point + " or " + comma + "; say which with --decimal point or comma");
    }
    if (Double.isFinite(value)) {
      return value;
    }
    if (Double.isInfinite(value) || text.matches("(?i)[+-]?(inf|infinity|\u221e)")) {
      throw refusal(cell, "is not finite; leave the cell empty if the value is missing");
    }
    if (!Double.isNaN(point) || !Double.isNaN(comma)) {
      throw refusal(
          cell,
          "is not a number with the decimal mark '"
              + mark
              + "'; use one mark throughout, or name it with --decimal");
    }
    throw refusal(cell, "is not a number; correct it, or leave the cell empty if it is missing");
  }

  static NumberFormatException refusal(String cell, String reason) {
    return new NumberFormatException("'" + StringUtils.abbreviate(cell, 60) + "' " + reason);
  }
}
