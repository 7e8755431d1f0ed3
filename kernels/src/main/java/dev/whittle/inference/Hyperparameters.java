package dev.whittle.inference;

import dev.whittle.BadInputException;
import dev.whittle.kernel.Matern;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A kernel and a noise level.
 *
 * @param noise the error variance of an observation of weight 1
 */
public record Hyperparameters(Matern kernel, double noise) implements Serializable {
  /** Checks the noise. */
  public Hyperparameters {
    if (!(noise > 0 && Double.isFinite(noise))) {
      throw new BadInputException(
          "--noise must be positive and finite, not %s: the model cannot pass exactly through every"
              + " observation. For exact data, give about 1e-8 times the variance.",
          noise);
    }
  }

  /** Hyperparameters whose values a function gives. */
  public static Hyperparameters of(ToDoubleFunction<Parameter> values) {
    return new Hyperparameters(
        new Matern(
            values.applyAsDouble(Parameter.NU),
            values.applyAsDouble(Parameter.LENGTHSCALE),
            values.applyAsDouble(Parameter.VARIANCE)),
        values.applyAsDouble(Parameter.NOISE));
  }

  public double get(Parameter parameter) {
    return switch (parameter) {
      case NU -> kernel.nu();
      case LENGTHSCALE -> kernel.lengthscale();
      case VARIANCE -> kernel.variance();
      case NOISE -> noise;
    };
  }

  /** A copy with some values replaced. */
  public Hyperparameters with(Map<Parameter, Double> values) {
    return of(parameter -> values.getOrDefault(parameter, get(parameter)));
  }

  /** A copy with one value replaced. */
  public Hyperparameters with(Parameter parameter, double value) {
    return with(Map.of(parameter, value));
  }

  @Override
  public String toString() {
    return Arrays.stream(Parameter.values())
        .map(p -> String.format(Locale.ROOT, "%s %.4g", p.key(), get(p)))
        .collect(Collectors.joining(", "));
  }
}
