package dev.whittle.catalog;

import dev.whittle.BadInputException;
import dev.whittle.option.OptionType;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A length as a user wrote it. What it means depends on the space. */
public record Length(double value, Unit unit) {
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?) *(km|rad|)");

  /** A plain number is in the space's own unit. */
  public enum Unit {
    PLAIN,
    KM,
    RAD
  }

  static Length parse(String option, String text) {
    Matcher parts = WITH_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
    try {
      if (!parts.matches()) {
        throw new NumberFormatException(text);
      }
      return new Length(
          new BigDecimal(parts.group(1)).doubleValue(),
          switch (parts.group(2)) {
            case "km" -> Unit.KM;
            case "rad" -> Unit.RAD;
            default -> Unit.PLAIN;
          });
    } catch (NumberFormatException e) {
      throw new BadInputException(
              "%s '%s' is not a number, or a length such as 500km or 0.1rad.", option, text)
          .because(e);
    }
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        + (unit == Unit.PLAIN ? "" : OptionType.key(unit));
  }
}
