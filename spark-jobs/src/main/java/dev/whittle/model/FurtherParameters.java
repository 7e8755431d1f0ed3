package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.SpectralPrior;
import java.math.BigDecimal;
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
      Pattern.compile("(?:([\\w-]+)\\.)?(nu|lengthscale|variance|noise) *=(.+)");

  private FurtherParameters() {}

  /** Adds settings such as {@code curl-free.variance=2} to the values that are given. */
  public static void addTo(
      Map<Parameter, Double> given, List<String> settings, ToDoubleFunction<String> length) {
    for (String setting : settings) {
      Matcher parts = SETTING.matcher(setting.strip().toLowerCase(Locale.ROOT));
      if (!parts.matches()) {
        throw malformed(setting);
      }
      Parameter parameter =
          new Parameter(
              Parameter.Kind.valueOf(parts.group(2).toUpperCase(Locale.ROOT)),
              Objects.requireNonNullElse(parts.group(1), ""));
      String text = parts.group(3).strip();
      double value;
      try {
        value =
            switch (parameter.kind()) {
              case NU -> smoothness(text);
              case LENGTHSCALE -> length.applyAsDouble(text);
              case VARIANCE, NOISE -> new BigDecimal(text).doubleValue();
            };
      } catch (NumberFormatException e) {
        throw malformed(setting).because(e);
      }
      if (given.put(parameter, value) != null) {
        throw new BadInputException("%s is given twice. Give it once.", parameter.key());
      }
    }
  }

  private static BadInputException malformed(String setting) {
    return new BadInputException(
        "--parameter '%s' must be PART.nu, PART.lengthscale or PART.variance, then = and a number.",
        setting);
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

  /** Refuses a parameter that a solver would pass over. Full resolution takes only a time scale. */
  static void requireKnown(Set<Parameter> given, Solver solver) {
    requireKnown(
        given,
        solver instanceof SpectralSolver reduced
            ? new SpectralPrior(reduced.basis()).furtherParameters()
            : List.of());
  }

  static void requireKnown(Set<Parameter> given, List<Parameter> further) {
    for (Parameter parameter : given) {
      if (!parameter.part().isEmpty()
          && !parameter.equals(Parameter.TIMESCALE)
          && !further.contains(parameter)) {
        throw new BadInputException(
            "This model has no %s to set. --parameter takes %s.",
            parameter.key(),
            Stream.concat(Parameter.BASIC.stream(), further.stream())
                .map(Parameter::key)
                .collect(Collectors.joining(", ")));
      }
    }
  }
}
