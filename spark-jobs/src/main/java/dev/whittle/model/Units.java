package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.graph.road.Tags;
import dev.whittle.option.Options;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The unit of a model's values. */
public final class Units {
  /**
   * Travel times and routers take no speed below this many km/h. A Gaussian model can give zero or
   * less, which would close the road.
   */
  public static final double SLOWEST = 3;

  /** The km/h in each unit of speed, by its spelling in lower case and without spaces. */
  private static final Map<String, Double> SPEEDS =
      Map.of(
          "km/?hr?|kph|kmph|kmh-1",
          1.0,
          "mph|mi/h",
          Tags.MILE,
          "m/s|ms-1|mps",
          3.6,
          "kn|kts?|knots?",
          Tags.NAUTICAL_MILE);

  private Units() {}

  private static Optional<Double> speed(String unit) {
    return SPEEDS.keySet().stream()
        .filter(unit.toLowerCase(Locale.ROOT).replace(" ", "")::matches)
        .findFirst()
        .map(SPEEDS::get);
  }

  /** Refuses a unit that the options state if the model has another. */
  public static void requireAgreement(FittedModel model, Options options) {
    Optional<String> own = model.provenance().units();
    options
        .find(ObservationOptions.UNITS)
        .filter(
            stated ->
                own.isPresent()
                    && !stated.equalsIgnoreCase(own.get())
                    && (speed(stated).isEmpty() || !speed(stated).equals(speed(own.get()))))
        .ifPresent(
            stated -> {
              throw new BadInputException(
                  "--units is %s, but the model's values are in %s. Convert the values, or leave"
                      + " out --units.",
                  stated, own.orElseThrow());
            });
  }

  /** The km/h in one unit of a model of speeds. */
  public static double kilometresPerHour(FittedModel model, Options options, Progress progress) {
    requireAgreement(model, options);
    if (!model.design().response().family().hasNoise()) {
      throw new BadInputException("This needs a model of speeds, not of counts or classes.");
    }
    Optional<String> unit =
        model.provenance().units().or(() -> options.find(ObservationOptions.UNITS));
    if (unit.isEmpty()) {
      progress.warn(
          "The model's values have no unit, so they are taken as km/h. If they are not, give"
              + " --units mph or --units m/s.");
      return 1;
    }
    return speed(unit.get())
        .orElseThrow(
            () ->
                new BadInputException(
                    "The model's values are in %s, which is not a speed. Give a model in km/h, mph,"
                        + " m/s or knots.",
                    unit.get()));
  }
}
