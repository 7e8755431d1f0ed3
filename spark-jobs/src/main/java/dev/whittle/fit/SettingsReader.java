package dev.whittle.fit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Family;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.Length;
import dev.whittle.catalog.NamedValue;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Hyperprior;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.io.table.Barriers;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.table.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * Turns options into the {@link Settings} of one domain, and refuses those that do not go together.
 */
public final class SettingsReader {
  private SettingsReader() {}

  /** The settings of a fit. A constant that the observations cannot see is dropped. */
  public static Settings read(Options options, Domain domain, Progress progress) {
    Map<Parameter, Hyperprior> priors = new HashMap<>();
    for (NamedValue prior : options.get(KernelOptions.HYPERPRIOR)) {
      double median = prior.number(length -> domain.measure(length, progress));
      if (priors.put(prior.parameter(), new Hyperprior(median, prior.logSd())) != null) {
        throw new BadInputException("%s has two hyperpriors. Give one.", prior.parameter().key());
      }
    }
    Settings settings =
        new Settings(options, Learning.given(given(options, domain, progress)).withPriors(priors));
    check(settings, domain);
    // A constant would be the same in opposite directions, and has no derivative.
    boolean blind =
        domain.isOriented()
            || (options.has(ObservationOptions.DERIVATIVES)
                && !options.has(ObservationOptions.VALUE));
    return blind ? settings.with(TrendOptions.MEAN, Mean.ZERO) : settings;
  }

  /** The settings with the land that they name. */
  public static Settings withBarrier(
      Settings settings, Domain domain, SparkSession spark, Progress progress) {
    String name = settings.options().orNull(BasisOptions.BARRIER);
    if (name == null) {
      return settings;
    }
    if (domain.geography().isEmpty()) {
      throw new BadInputException(
          "--barrier needs a space on the Earth, not '%s'. Leave it out.", domain.name());
    }
    return settings.with(Barriers.read(name, spark.sparkContext().hadoopConfiguration(), progress));
  }

  /** The hyperparameters that are given, in the domain's own units. */
  public static Map<Parameter, Double> given(Options options, Domain domain, Progress progress) {
    ToDoubleFunction<Length> lengths = length -> domain.measure(length, progress);
    Map<Parameter, Double> given = new HashMap<>();
    options.find(KernelOptions.NU).ifPresent(nu -> given.put(Parameter.NU, nu));
    options
        .find(KernelOptions.LENGTHSCALE)
        .ifPresent(length -> given.put(Parameter.LENGTHSCALE, lengths.applyAsDouble(length)));
    options.find(KernelOptions.VARIANCE).ifPresent(value -> given.put(Parameter.VARIANCE, value));
    options.find(KernelOptions.NOISE).ifPresent(value -> given.put(Parameter.NOISE, value));
    options.find(KernelOptions.TIMESCALE).ifPresent(value -> given.put(Parameter.TIMESCALE, value));
    for (NamedValue further : options.get(KernelOptions.PARAMETER)) {
      if (given.put(further.parameter(), further.number(lengths)) != null) {
        throw new BadInputException("%s is given twice. Give it once.", further.parameter().key());
      }
    }
    return given;
  }

  /** Refuses a part's parameter if the model has no such part. */
  public static void requireKnown(Set<Parameter> given, List<Parameter> further) {
    for (Parameter parameter : given) {
      if (!parameter.part().isEmpty()
          && !parameter.equals(Parameter.TIMESCALE)
          && !further.contains(parameter)) {
        throw new BadInputException(
            "This model has no %s to set. It has %s.",
            parameter.key(),
            Stream.concat(Parameter.BASIC.stream(), further.stream())
                .map(Parameter::key)
                .collect(Collectors.joining(", ")));
      }
    }
  }

  private static void check(Settings settings, Domain domain) {
    Options options = settings.options();
    Response response = Response.of(options);
    Family family = response.family();
    boolean covariates =
        !options.get(TrendOptions.COVARIATES).isEmpty()
            || !options.get(TrendOptions.CATEGORICAL).isEmpty();
    boolean derivatives = options.has(ObservationOptions.DERIVATIVES);
    boolean offset = options.has(ObservationOptions.OFFSET);
    refuseIf(
        domain.isOriented() && (covariates || !response.isDirect()),
        "Values that have a direction take neither covariates nor --transform, and are not counts"
            + " or classes");
    refuseIf(
        derivatives && (covariates || offset || family != Family.GAUSSIAN || !response.isDirect()),
        "--derivatives takes no covariates, --offset, --transform or --likelihood");
    refuseIf(
        response.noiseRatio() != null && !(derivatives && options.has(ObservationOptions.VALUE)),
        "--noise-ratio needs both --value and --derivatives");
    refuseIf(
        !family.hasNoise() && mentions(settings.learning(), Parameter.NOISE),
        "--likelihood " + family.key() + " has no --noise");
    refuseIf(family == Family.CATEGORICAL && offset, "--likelihood categorical takes no --offset");
    if (!options.has(ObservationOptions.TIME)
        && mentions(settings.learning(), Parameter.TIMESCALE)) {
      throw new BadInputException("--timescale needs --time, to name the column of times.");
    }
  }

  private static boolean mentions(Learning learning, Parameter parameter) {
    return learning.isGiven(parameter) || learning.priors().containsKey(parameter);
  }

  private static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw new BadInputException("%s. Leave out what does not apply.", problem);
    }
  }
}
