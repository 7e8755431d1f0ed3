package dev.whittle.inference.series;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Embedding;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One term of the model. Its covariance is a kernel in time, times the sum of a field in space and
 * of a share that each site has to itself.
 *
 * @param name what its hyperparameters' keys begin with
 * @param shape that of its field, as {@link SiteSpace} takes it
 * @param variance the field's
 * @param own that of a site's own share
 */
public record Part(String name, Hyperparameters shape, double variance, double own, TimeKernel time)
    implements Serializable {
  /** The passing part, or the faster of two. It has the plain keys. */
  public static final String PASSING = "";

  public static final String SLOW = "slow";
  public static final String LASTING = "lasting";

  /** The name of a cycle, counted from 0 for the shortest. */
  public static String cycle(int index) {
    return "cycle" + (index + 1);
  }

  /** Every part that a model with some cycles can have. */
  public static List<String> names(int cycles) {
    return Stream.concat(
            Stream.of(PASSING, SLOW, LASTING), IntStream.range(0, cycles).mapToObj(Part::cycle))
        .toList();
  }

  /** A part's own version of one of the passing part's parameters. */
  public static Parameter key(String name, Parameter plain) {
    return new Parameter(
        plain.kind(),
        name.isEmpty() || plain.part().isEmpty() ? name + plain.part() : name + "." + plain.part());
  }

  /** The passing part's key for {@link #own}. */
  public static final Parameter OWN = new Parameter(Parameter.Kind.VARIANCE, "site");

  /**
   * The part of a name, if some hyperparameters have it. What it lacks of its shape is the passing
   * part's.
   */
  static Optional<Part> of(
      String name, Hyperparameters values, DoubleFunction<TimeKernel> ofScale) {
    List<Parameter> present = values.parameters();
    if (!present.contains(key(name, Parameter.VARIANCE))) {
      return Optional.empty();
    }
    ToDoubleBiFunction<Parameter, Double> value =
        (plain, otherwise) ->
            present.contains(key(name, plain)) ? values.get(key(name, plain)) : otherwise;
    Map<Parameter, Double> axes =
        values.others().keySet().stream()
            .filter(p -> p.kind() == Parameter.Kind.LENGTHSCALE && isAxis(p.part()))
            .collect(Collectors.toMap(p -> p, p -> value.applyAsDouble(p, values.get(p))));
    Matern matern =
        new Matern(
            value.applyAsDouble(Parameter.NU, values.kernel().nu()),
            value.applyAsDouble(Parameter.LENGTHSCALE, values.kernel().lengthscale()),
            1);
    return Optional.of(
        new Part(
            name,
            new Hyperparameters(matern, 1, axes),
            values.get(key(name, Parameter.VARIANCE)),
            value.applyAsDouble(OWN, 0.0),
            ofScale.apply(value.applyAsDouble(Parameter.TIMESCALE, 1.0))));
  }

  private static boolean isAxis(String word) {
    return !word.contains(".") && !word.equals(Embedding.TIME) && !isName(word);
  }

  private static boolean isName(String word) {
    return word.equals(SLOW) || word.equals(LASTING) || word.matches("cycle\\d+");
  }

  /** Whether only a model with parts has this parameter. */
  public static boolean owns(Parameter parameter) {
    return parameter.equals(OWN) || isName(parameter.part().replaceFirst("\\..*", ""));
  }

  public boolean passes() {
    return time instanceof TimeKernel.Passing;
  }

  /** The average variance at a site. */
  public double total() {
    return variance + own;
  }
}
