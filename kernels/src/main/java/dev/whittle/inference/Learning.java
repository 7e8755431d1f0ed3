package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What is known of the hyperparameters before they are learnt. Methods return changed copies, and
 * the maps that they take are not copied.
 *
 * @param given the values that are held fixed
 * @param priors priors on those that are learnt. A parameter without one is learnt by the
 *     likelihood alone.
 * @param start values near the optimum, if any are known. Learning then skips its rough stages.
 * @param tolerance a gain in nats that is not worth a step, where that is above the usual one
 * @param provisional whether a later search will replace the result, so that a rough one will do
 */
@Api
public record Learning(
    Map<Parameter, Double> given,
    Map<Parameter, Hyperprior> priors,
    @Internal Optional<Hyperparameters> start,
    @Internal double tolerance,
    @Internal boolean provisional) {
  /** Later releases may add components. */
  @Internal
  public Learning {}

  /** Learning of all that is not given, by the likelihood alone. */
  public static Learning given(Map<Parameter, Double> values) {
    return new Learning(values, Map.of(), Optional.empty(), 0, false);
  }

  /** No learning: every value is held fixed. */
  public static Learning holding(Hyperparameters values) {
    return given(values.parameters().stream().collect(Collectors.toMap(p -> p, values::get)));
  }

  /** A copy with these priors in place of the present ones. */
  public Learning withPriors(Map<Parameter, Hyperprior> beliefs) {
    return new Learning(given, beliefs, start, tolerance, provisional);
  }

  @Internal
  public Learning from(Hyperparameters values) {
    return new Learning(given, priors, Optional.of(values), tolerance, provisional);
  }

  /** A copy for which a gain of fewer nats is not worth a step. */
  @Internal
  public Learning within(double nats) {
    return new Learning(given, priors, start, nats, provisional);
  }

  @Internal
  public Learning provisional(boolean rough) {
    return new Learning(given, priors, start, tolerance, rough);
  }

  /** A copy that holds one more value fixed. */
  public Learning holding(Parameter parameter, double value) {
    Map<Parameter, Double> more = new HashMap<>(given);
    more.put(parameter, value);
    return new Learning(more, priors, start, tolerance, provisional);
  }

  @Internal
  public boolean isGiven(Parameter parameter) {
    return given.containsKey(parameter);
  }

  /** Where a search begins: at the start, or else at a guess moved to the priors' medians. */
  @Internal
  public Hyperparameters begin(Hyperparameters guess) {
    Map<Parameter, Double> medians = new HashMap<>();
    priors.forEach((parameter, prior) -> medians.put(parameter, prior.median()));
    return start.orElseGet(() -> guess.with(medians)).with(given);
  }
}
