package dev.whittle.solver;

import dev.whittle.BadInputException;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverChoice;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.series.Part;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import dev.whittle.space.Truncation;
import dev.whittle.space.sphere.LandMask;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model to fit.
 *
 * @param learning what the options say of the hyperparameters, in the space's own units
 * @param barrier the land that {@code --barrier} names, if it is given
 */
public record Settings(Options options, Learning learning, @Nullable LandMask barrier) {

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
    if (options.has(SolverOptions.INDUCING)
        && options.get(SolverOptions.SOLVER) == SolverChoice.DISTRIBUTED) {
      throw new BadInputException("Inducing points are solved on the driver. Leave out --solver.");
    }
  }

  public Settings(Options options, Learning learning) {
    this(options, learning, null);
  }

  /** The value of an option that has a default. */
  public <T> T get(Option<T> option) {
    return options.get(option);
  }

  public <T> Optional<T> find(Option<T> option) {
    return options.find(option);
  }

  public Resolution resolution() {
    return get(BasisOptions.RESOLUTION);
  }

  public Truncation truncation() {
    return BasisOptions.truncation(options);
  }

  /**
   * Whether the options ask for cycles, replicates, or a hyperparameter that only a sum of parts
   * has.
   */
  public boolean asksForParts() {
    return options.has(ObservationOptions.REPLICATES)
        || (options.has(ObservationOptions.TIME)
            && (find(KernelOptions.CYCLE).filter(cycles -> !cycles.values().isEmpty()).isPresent()
                || mentioned().anyMatch(Part::owns)));
  }

  /**
   * Whether the model may be a sum of parts. Unless those are asked for, some options describe one
   * kernel of space and time.
   */
  public boolean allowsParts() {
    return asksForParts()
        || (options.has(ObservationOptions.TIME)
            && !options.has(SolverOptions.TIME_RANK)
            && mentioned()
                .noneMatch(
                    Set.of(Parameter.LENGTHSCALE, Parameter.VARIANCE, Parameter.TIMESCALE)
                        ::contains));
  }

  private Stream<Parameter> mentioned() {
    return Stream.concat(learning.given().keySet().stream(), learning.priors().keySet().stream());
  }

  public Mean mean() {
    return get(TrendOptions.MEAN);
  }

  public <T> Settings with(Option<T> option, T value) {
    return new Settings(options.with(option, value), learning, barrier);
  }

  public Settings with(Truncation basis) {
    return new Settings(BasisOptions.with(options, basis), learning, barrier);
  }

  public Settings with(Learning other) {
    return new Settings(options, other, barrier);
  }

  public Settings with(LandMask land) {
    return new Settings(options, learning, land);
  }

  /**
   * Whether the variance is the same everywhere. The sites of counts and classes are not normal, so
   * their surprise says nothing of it.
   */
  public boolean isStationary() {
    return get(SolverOptions.STATIONARY) || !get(LikelihoodOptions.LIKELIHOOD).hasNoise();
  }

  /**
   * The least factor on a varying variance, if it varies. A variance or a noise that the user gave
   * is a floor.
   */
  public OptionalDouble leastFactor() {
    return isStationary()
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            learning.isGiven(Parameter.VARIANCE) || learning.isGiven(Parameter.NOISE) ? 1 : 0);
  }

  /** Whether that factor applies to the noise too. */
  public boolean scalesNoise() {
    return !learning.isGiven(Parameter.NOISE);
  }
}
