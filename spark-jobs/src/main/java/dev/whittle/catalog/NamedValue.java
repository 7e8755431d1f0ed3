package dev.whittle.catalog;

import dev.whittle.BadInputException;
import dev.whittle.inference.Parameter;
import dev.whittle.space.Embedding;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A hyperparameter with a value, or with a prior's median, such as {@code large.lengthscale=500km}.
 *
 * @param value has a unit only if the hyperparameter is a length in space
 * @param logSd the sd of the logarithm under a prior
 */
public record NamedValue(Parameter parameter, Length value, double logSd) {
  private static final Pattern FORM =
      Pattern.compile(
          "((?:[\\w-]+\\.){0,2}(?:nu|lengthscale|variance|noise)|timescale) *=([^:]+)(?::(.+))?");

  static NamedValue fixed(String option, String text) {
    return parse(
        option, text, false, "PART.nu, PART.lengthscale or PART.variance, then = and a number");
  }

  static NamedValue prior(String option, String text) {
    return parse(option, text, true, "NAME=MEDIAN or NAME=MEDIAN:SD, such as variance=2:0.5");
  }

  private static NamedValue parse(String option, String text, boolean takesSd, String form) {
    Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    try {
      if (!parts.matches() || (parts.group(3) != null && !takesSd)) {
        throw new NumberFormatException(text);
      }
      Parameter parameter = Parameter.parse(parts.group(1));
      return new NamedValue(
          parameter,
          value(parameter, option + " " + parameter.key(), parts.group(2).strip()),
          new BigDecimal(Objects.requireNonNullElse(parts.group(3), "1").strip()).doubleValue());
    } catch (NumberFormatException e) {
      throw new BadInputException("%s '%s' must be %s.", option, text, form).because(e);
    }
  }

  private static Length value(Parameter parameter, String name, String text) {
    if (isLength(parameter)) {
      return Length.parse(name, text);
    }
    double number =
        switch (parameter.kind()) {
          case NU -> Quantities.smoothness(name, text);
          case LENGTHSCALE -> Quantities.duration(name, text);
          case VARIANCE, NOISE -> new BigDecimal(text).doubleValue();
        };
    return new Length(number, Length.Unit.PLAIN);
  }

  private static boolean isLength(Parameter parameter) {
    return parameter.kind() == Parameter.Kind.LENGTHSCALE
        && !("." + parameter.part()).endsWith("." + Embedding.TIME);
  }

  /** The number, where a function gives lengths in the space's own unit. */
  public double number(ToDoubleFunction<Length> lengths) {
    return isLength(parameter) ? lengths.applyAsDouble(value) : value.value();
  }
}
