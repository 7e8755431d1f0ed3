package dev.whittle.catalog;

import dev.whittle.BadInputException;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import java.io.Serializable;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Some lengths of time, rising.
 *
 * @param values in days if they have a unit, and else in the time's own
 * @param texts as the user wrote them
 */
public record Durations(List<Double> values, List<String> texts) implements Serializable {
  /** The days of a mean Gregorian year. */
  public static final double YEAR = 365.2425;

  /** Durations with commas between, or {@code none}. */
  public static final OptionType<Durations> TYPE =
      OptionType.parsed(OptionType.Form.TEXT, Durations::parse);

  private static Durations parse(String option, String text) {
    NavigableMap<Double, String> found = new TreeMap<>();
    if (!text.strip().equalsIgnoreCase("none")) {
      for (String one : text.split(",", -1)) {
        double value = Quantities.duration(option, one);
        if (!(value > 0 && Double.isFinite(value)) || found.put(value, one.strip()) != null) {
          throw new BadInputException(
              "%s '%s' must list different, positive durations.", option, text);
        }
      }
    }
    return new Durations(List.copyOf(found.keySet()), List.copyOf(found.values()));
  }

  /** The values, for times that are dates or else plain numbers. A unit needs dates. */
  public List<Double> forTimes(boolean dated, Option<?> option) {
    for (String text : texts) {
      if (!dated && Character.isLetter(text.charAt(text.length() - 1))) {
        throw new BadInputException(
            "%s %s has a unit, but the times are plain numbers. Give it as a number in their own"
                + " unit.",
            option.flag(), text);
      }
    }
    return values;
  }

  @Override
  public String toString() {
    return texts.isEmpty() ? "none" : String.join(",", texts);
  }
}
