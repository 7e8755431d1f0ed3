package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.inference.Parameter;
import dev.whittle.model.Domain;
import dev.whittle.model.Timeline;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Hyperparameters that the user gives. */
final class KernelOptions {
  @Option(
      names = "--nu",
      paramLabel = "NU",
      description = "The smoothness; inf gives the heat kernel.")
  @Nullable String nu;

  @Option(
      names = "--lengthscale",
      paramLabel = "LENGTH",
      description = "On the Earth, such as 500km or 0.1rad.")
  @Nullable String lengthscale;

  @Option(
      names = "--variance",
      paramLabel = "VARIANCE",
      description = "The field's average prior variance.")
  @Nullable Double variance;

  @Option(
      names = "--noise",
      paramLabel = "VARIANCE",
      description = "The variance of an observation's error.")
  @Nullable Double noise;

  @Option(
      names = "--timescale",
      paramLabel = "DURATION",
      description = "In the unit of --time; for dates, such as 6h or 10d.")
  @Nullable String timescale;

  Map<Parameter, Double> given(Domain domain, Progress progress) {
    Map<Parameter, Double> given = new HashMap<>();
    if (nu != null) {
      given.put(Parameter.NU, smoothness(nu));
    }
    if (lengthscale != null) {
      given.put(Parameter.LENGTHSCALE, domain.lengthscale(lengthscale, progress));
    }
    if (variance != null) {
      given.put(Parameter.VARIANCE, variance);
    }
    if (noise != null) {
      given.put(Parameter.NOISE, noise);
    }
    if (timescale != null) {
      given.put(Parameter.TIMESCALE, Timeline.duration(timescale));
    }
    return given;
  }

  /** A number, a fraction such as 3/2, or inf. */
  static double smoothness(String text) {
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
}
