package dev.whittle.catalog;

import dev.whittle.BadInputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers that users write in more than one way. */
final class Quantities {
  private static final Pattern DURATION =
      Pattern.compile("([0-9]*\\.?[0-9]+(?:e[-+]?[0-9]+)?) *(s|min|h|d|w|mo|y|)");

  private Quantities() {}

  /** A number, a fraction such as 3/2, or inf. */
  static double smoothness(String option, String text) {
    if (text.matches("(?i)inf|infinity|∞")) {
      return Double.POSITIVE_INFINITY;
    }
    try {
      String[] parts = text.split("/", 2);
      return new BigDecimal(parts[0]).doubleValue()
          / (parts.length == 1 ? 1 : new BigDecimal(parts[1]).doubleValue());
    } catch (NumberFormatException e) {
      throw new BadInputException("%s must be a positive number, or inf, not '%s'.", option, text)
          .because(e);
    }
  }

  /**
   * A plain number, or one with s, min, h, d, w, mo or y, which gives days. A month is a twelfth of
   * a mean Gregorian year.
   */
  static double duration(String option, String text) {
    Matcher duration = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!duration.matches()) {
      throw new BadInputException(
          "%s '%s' is not a number, or a duration such as 6h or 10d.", option, text);
    }
    double count = Double.parseDouble(duration.group(1));
    return switch (duration.group(2)) {
      case "s" -> count / 86_400;
      case "min" -> count / 1440;
      case "h" -> count / 24;
      case "w" -> count * 7;
      case "mo" -> count * Durations.YEAR / 12;
      case "y" -> count * Durations.YEAR;
      default -> count;
    };
  }
}
