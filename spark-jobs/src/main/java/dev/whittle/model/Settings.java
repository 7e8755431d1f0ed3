package dev.whittle.model;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.space.Truncation;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The model to fit.
 *
 * @param covariates columns of the trend, which are categorical if they hold text
 * @param categorical columns of the trend that are categorical whatever they hold
 */
public record Settings(
    Resolution resolution,
    Truncation truncation,
    Learning learning,
    Mean mean,
    List<String> covariates,
    List<String> categorical,
    Response response,
    Tuning tuning) {

  /** Checks the given values, so that a bad one is refused before the data are read. */
  public Settings {
    Hyperparameters.of(parameter -> 1).with(learning.given());
    for (Parameter parameter : learning.priors().keySet()) {
      if (learning.isGiven(parameter)) {
        throw new BadInputException(
            "%s is both given and has a --hyperprior. Leave out one or the other.",
            parameter.key());
      }
    }
  }

  /** A model with an estimated constant mean and no covariates. */
  public static Settings of(
      Resolution resolution, Truncation truncation, Map<Parameter, Double> given) {
    return new Settings(
        resolution,
        truncation,
        Learning.given(given),
        Mean.CONSTANT,
        List.of(),
        List.of(),
        Response.GAUSSIAN,
        Tuning.DEFAULT);
  }

  /**
   * Refuses what a domain and the named columns cannot serve, and drops a constant that they cannot
   * see.
   */
  Settings suiting(Domain domain, Reading reading) {
    Set<Role> named = reading.columns().keySet();
    Family family = response.family();
    boolean hasCovariates = !covariates.isEmpty() || !categorical.isEmpty();
    boolean derivatives = named.contains(Role.DERIVATIVES);
    refuseIf(
        domain.isOriented() && (hasCovariates || !response.isDirect()),
        "Values that have a direction take neither covariates nor --transform, and are not counts"
            + " or classes");
    refuseIf(
        derivatives
            && (hasCovariates
                || named.contains(Role.OFFSET)
                || family != Family.GAUSSIAN
                || !response.isDirect()),
        "--derivatives takes no covariates, --offset, --transform or --likelihood");
    refuseIf(
        response.noiseRatio() != null && !(derivatives && named.contains(Role.VALUE)),
        "--noise-ratio needs both --value and --derivatives");
    refuseIf(
        !family.hasNoise()
            && (learning.isGiven(Parameter.NOISE)
                || learning.priors().containsKey(Parameter.NOISE)),
        "--likelihood " + family.key() + " has no --noise");
    refuseIf(
        family == Family.CATEGORICAL && named.contains(Role.OFFSET),
        "--likelihood categorical takes no --offset");
    // A constant would be the same in opposite directions, and has no derivative.
    boolean blind = domain.isOriented() || (derivatives && !named.contains(Role.VALUE));
    return new Settings(
        resolution,
        truncation,
        learning,
        blind ? Mean.ZERO : mean,
        covariates,
        categorical,
        response,
        tuning);
  }

  private static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw new BadInputException("%s. Leave out what does not apply.", problem);
    }
  }

  /** A copy with another basis. */
  Settings with(Truncation resolved) {
    return new Settings(
        resolution, resolved, learning, mean, covariates, categorical, response, tuning);
  }

  /** A copy with other tuning. */
  Settings with(Tuning resolved) {
    return new Settings(
        resolution, truncation, learning, mean, covariates, categorical, response, resolved);
  }

  /** A copy that learns otherwise. */
  Settings with(Learning other) {
    return new Settings(
        resolution, truncation, other, mean, covariates, categorical, response, tuning);
  }
}
