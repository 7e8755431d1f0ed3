package dev.whittle.model;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.space.Truncation;
import java.util.List;
import java.util.Map;

/**
 * The model to fit.
 *
 * @param given the hyperparameters that are held fixed; the rest are learnt
 * @param covariates columns of the trend, which are categorical if they hold text
 * @param categorical columns of the trend that are categorical whatever they hold
 */
public record Settings(
    Resolution resolution,
    Truncation truncation,
    Map<Parameter, Double> given,
    Mean mean,
    List<String> covariates,
    List<String> categorical,
    Transform transform,
    Tuning tuning) {
  /** Checks the given values, so that a bad one is refused before the data are read. */
  public Settings {
    Hyperparameters.of(parameter -> 1).with(given);
  }

  /** A model with an estimated constant mean and no covariates. */
  public static Settings of(
      Resolution resolution, Truncation truncation, Map<Parameter, Double> given) {
    return new Settings(
        resolution,
        truncation,
        given,
        Mean.CONSTANT,
        List.of(),
        List.of(),
        Transform.NONE,
        Tuning.DEFAULT);
  }

  /** A copy with another basis. */
  Settings with(Truncation resolved) {
    return new Settings(
        resolution, resolved, given, mean, covariates, categorical, transform, tuning);
  }

  /** A copy with other tuning. */
  Settings with(Tuning resolved) {
    return new Settings(
        resolution, truncation, given, mean, covariates, categorical, transform, resolved);
  }
}
