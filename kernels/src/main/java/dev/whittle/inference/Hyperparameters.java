package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import dev.whittle.Setting;
import dev.whittle.kernel.Matern;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A kernel and a noise level, for the model
 *
 * <pre>
 * y_i = trend(x_i) + f(x_i) + ε_i,    f ~ GP(0, k),    ε_i ~ N(0, noise / w_i)
 * </pre>
 *
 * <p>Here w_i is the weight of observation i. Instances are immutable.
 *
 * @param noise the error variance of an observation of weight 1
 * @param others the parameters of any further parts, such as the time scale. The map is copied.
 */
@Api
public record Hyperparameters(Matern kernel, double noise, Map<Parameter, Double> others)
    implements Serializable {
  /**
   * Checks the values.
   *
   * @throws BadInputException unless each is positive and finite. A smoothness may be infinite.
   */
  public Hyperparameters {
    if (!(noise > 0 && Double.isFinite(noise))) {
      throw new BadInputException(
          "%s must be positive and finite, not %s: the model cannot pass exactly through every"
              + " observation. For exact data, give about 1e-8 times the variance.",
          Setting.NOISE, noise);
    }
    others = Map.copyOf(others);
    others.forEach(
        (parameter, value) -> {
          if (!(value > 0 && (Double.isFinite(value) || parameter.kind() == Parameter.Kind.NU))) {
            throw new BadInputException(
                "The %s must be positive and finite, not %s.", parameter.key(), value);
          }
        });
  }

  /** The hyperparameters of a model with no further parts. */
  public Hyperparameters(Matern kernel, double noise) {
    this(kernel, noise, Map.of());
  }

  /** The {@linkplain Parameter#BASIC basic} hyperparameters, whose values a function gives. */
  @Internal
  public static Hyperparameters of(ToDoubleFunction<Parameter> values) {
    return new Hyperparameters(
        new Matern(
            values.applyAsDouble(Parameter.NU),
            values.applyAsDouble(Parameter.LENGTHSCALE),
            values.applyAsDouble(Parameter.VARIANCE)),
        values.applyAsDouble(Parameter.NOISE));
  }

  /**
   * The parameters that have a value here: the {@link Parameter#BASIC} ones, then the others in
   * order.
   */
  public List<Parameter> parameters() {
    return Stream.concat(Parameter.BASIC.stream(), others.keySet().stream().sorted()).toList();
  }

  /**
   * The value of a parameter.
   *
   * @throws BadInputException if it belongs to a further part and has no value here
   */
  public double get(Parameter parameter) {
    if (!parameter.part().isEmpty()) {
      Double value = others.get(parameter);
      if (value == null) {
        throw new BadInputException("This model has no %s.", parameter.key());
      }
      return value;
    }
    return switch (parameter.kind()) {
      case NU -> kernel.nu();
      case LENGTHSCALE -> kernel.lengthscale();
      case VARIANCE -> kernel.variance();
      case NOISE -> noise;
    };
  }

  /** A copy with some values replaced or added. */
  public Hyperparameters with(Map<Parameter, Double> values) {
    Hyperparameters basic = of(parameter -> values.getOrDefault(parameter, get(parameter)));
    Map<Parameter, Double> rest = new HashMap<>(others);
    rest.putAll(values);
    Parameter.BASIC.forEach(rest::remove);
    return new Hyperparameters(basic.kernel, basic.noise, rest);
  }

  /** A copy with one value replaced or added. */
  public Hyperparameters with(Parameter parameter, double value) {
    return with(Map.of(parameter, value));
  }

  /** A copy in which each of some parameters is multiplied by e to the power of its move. */
  @Internal
  public Hyperparameters moved(List<Parameter> parameters, double[] move) {
    Map<Parameter, Double> values = new HashMap<>();
    for (int a = 0; a < move.length; a++) {
      values.put(parameters.get(a), get(parameters.get(a)) * Math.exp(move[a]));
    }
    return with(values);
  }

  /** The error for values under which a covariance is not positive definite in floating point. */
  @Internal
  public BadInputException unsolvable() {
    return new BadInputException(
        "With %s, the noise is too small beside the variance to solve in double precision. Raise"
            + " %s.",
        this, Setting.NOISE);
  }

  @Override
  public String toString() {
    return parameters().stream()
        .map(p -> String.format(Locale.ROOT, "%s %.4g", p.key(), get(p)))
        .collect(Collectors.joining(", "));
  }
}
