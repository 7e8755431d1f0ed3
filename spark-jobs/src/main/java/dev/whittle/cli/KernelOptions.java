package dev.whittle.cli;

import dev.whittle.Progress;
import dev.whittle.inference.Parameter;
import dev.whittle.model.Domain;
import dev.whittle.model.FurtherParameters;
import dev.whittle.model.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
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

  @Option(
      names = "--parameter",
      paramLabel = "NAME=VALUE",
      split = ",",
      description = "A part's own parameter, such as curl-free.variance=2.")
  List<String> further = new ArrayList<>();

  Map<Parameter, Double> given(Domain domain, Progress progress) {
    Map<Parameter, Double> given = new HashMap<>();
    if (nu != null) {
      given.put(Parameter.NU, FurtherParameters.smoothness(nu));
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
    FurtherParameters.addTo(given, further, text -> domain.lengthscale(text, progress));
    return given;
  }
}
