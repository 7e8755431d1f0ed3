package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Parameter;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The hyperparameters that only some spaces have, as users write them. */
public final class FurtherParameters {
  private static final Pattern SETTING =
      Pattern.compile(
          "((?:[\\w-]+\\.)?(?:nu|lengthscale|variance|noise)|timescale) *=([^:]+)(?::(.+))?");

  private FurtherParameters() {}

  /** Adds settings such as {@code curl-free.variance=2} to the values that are given. */
  public static void addTo(
      Map<Parameter, Double> given, List<String> settings, ToDoubleFunction<String> length) {
    String form =
        "--parameter '%s' must be PART.nu, PART.lengthscale or PART.variance, then = and a number.";
    for (String setting : settings) {
      Setting read = read(setting, false, length, form);
      if (given.put(read.parameter(), read.value()) != null) {
        throw new BadInputException("%s is given twice. Give it once.", read.parameter().key());
      }
    }
  }

  /**
   * Reads log-normal priors such as {@code lengthscale=500km:0.5}, whose log sd is 1 unless given.
   */
  public static Map<Parameter, Hyperprior> priors(
      List<String> settings, ToDoubleFunction<String> length) {
    String form =
        "--hyperprior '%s' must be NAME=MEDIAN or NAME=MEDIAN:SD, such as variance=2:0.5.";
    Map<Parameter, Hyperprior> priors = new HashMap<>();
    for (String setting : settings) {
      Setting read = read(setting, true, length, form);
      if (priors.put(read.parameter(), new Hyperprior(read.value(), read.logSd())) != null) {
        throw new BadInputException("%s has two hyperpriors. Give one.", read.parameter().key());
      }
    }
    return priors;
  }

  private record Setting(Parameter parameter, double value, double logSd) {}

  private static Setting read(
      String setting, boolean takesSd, ToDoubleFunction<String> length, String form) {
    Matcher parts = SETTING.matcher(setting.strip().toLowerCase(Locale.ROOT));
    try {
      if (!parts.matches() || (parts.group(3) != null && !takesSd)) {
        throw new NumberFormatException(setting);
      }
      Parameter parameter = Parameter.parse(parts.group(1));
      String text = parts.group(2).strip();
      double value =
          switch (parameter.kind()) {
            case NU -> smoothness(text);
            case LENGTHSCALE ->
                parameter.equals(Parameter.TIMESCALE)
                    ? Timeline.duration(text)
                    : length.applyAsDouble(text);
            case VARIANCE, NOISE -> new BigDecimal(text).doubleValue();
          };
      return new Setting(
          parameter,
          value,
          new BigDecimal(Objects.requireNonNullElse(parts.group(3), "1").strip()).doubleValue());
    } catch (NumberFormatException e) {
      throw new BadInputException("%s", form.replace("%s", setting)).because(e);
    }
  }

  /** A number, a fraction such as 3/2, or inf. */
  public static double smoothness(String text) {
    if (text.matches("(?i)inf|infinity|∞")) {
      return Double.POSITIVE_INFINITY;
    }
    try {
      String[] parts = text.split("/", 2);
      return new BigDecimal(parts[0]).doubleValue()
          / (parts.length == 1 ? 1 : new BigDecimal(parts[1]).doubleValue());
    } catch (NumberFormatException e) {
      throw new BadInputException("--nu must be a positive number, or inf, not '%s'.", text)
          .because(e);
    }
  }

  /** Refuses a parameter that a solver would pass over. */
  static void requireKnown(Set<Parameter> given, List<Parameter> further) {
    for (Parameter parameter : given) {
      if (!parameter.part().isEmpty()
          && !parameter.equals(Parameter.TIMESCALE)
          && !further.contains(parameter)) {
        throw new BadInputException(
            "This model has no %s to set. It has %s.",
            parameter.key(),
            Stream.concat(Parameter.BASIC.stream(), further.stream())
                .map(Parameter::key)
                .collect(Collectors.joining(", ")));
      }
    }
  }
}
