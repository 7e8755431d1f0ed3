package dev.whittle.io.csv;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Coordinates with a hemisphere, a degree sign, or minutes and seconds. */
final class Angles {
  private static final String PART = "(\\d{1,3}(?:[.,]\\d+)?)";
  private static final Pattern ANGLE =
      Pattern.compile(
          "([NSEW])? *([+-])?"
              + PART
              + "(?:(?: *(?:[°º˚:D]|DEG) *| +)"
              + PART
              + "(?:(?: *['′:M] *| +)"
              + PART
              + " *(?:[\"″”]|''|′′)?| *['′])?| *(?:[°º˚]|DEG|DEGREES))? *([NSEW])?");

  private Angles() {}

  /** Degrees; {@code hemispheres} holds the positive letter and then the negative one. */
  static double parse(String cell, String hemispheres, String kind) {
    String text = Numbers.normalize(cell);
    Matcher angle = ANGLE.matcher(text.toUpperCase(Locale.ROOT));
    // In 12d30m15s the last letter means seconds, not south.
    if (!angle.matches()
        || (angle.group(1) != null && angle.group(6) != null)
        || (text.endsWith("s") && text.contains("m"))) {
      throw Numbers.refusal(
          cell,
          "is not a " + kind + "; write degrees, as in -12.5 or 12°30'" + hemispheres.charAt(1));
    }
    String letter = angle.group(1) != null ? angle.group(1) : angle.group(6);
    if (letter != null && !hemispheres.contains(letter)) {
      throw Numbers.refusal(cell, "is not a " + kind + "; are --lon and --lat swapped?");
    }
    boolean minus = "-".equals(angle.group(2));
    boolean negativeSide = letter != null && hemispheres.endsWith(letter);
    if (negativeSide && angle.group(2) != null) {
      throw Numbers.refusal(cell, "has both a sign and a hemisphere; keep one of them");
    }
    double degrees = 0;
    double previous = 0;
    for (int part = 0; part < 3 && angle.group(3 + part) != null; part++) {
      double value = Double.parseDouble(angle.group(3 + part).replace(',', '.'));
      if (part > 0 && (value > 60 || previous != Math.rint(previous))) {
        throw Numbers.refusal(cell, "has impossible minutes or seconds; write decimal degrees");
      }
      degrees += value / Math.pow(60, part);
      previous = value;
    }
    return minus || negativeSide ? -degrees : degrees;
  }
}
