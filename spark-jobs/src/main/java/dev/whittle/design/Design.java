package dev.whittle.design;

import dev.whittle.catalog.Family;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.inference.likelihood.Likelihood;
import dev.whittle.solver.Settings;
import dev.whittle.table.Covariate;
import dev.whittle.table.Labels;
import dev.whittle.table.Response;
import dev.whittle.table.Role;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a table's columns become observations. A model remembers this.
 *
 * @param columns the names that the fit used
 * @param timeline null if time is not modelled
 * @param parts null unless the model is a sum of parts over time or replicates
 */
public record Design(
    Map<Role, String> columns,
    Mean mean,
    List<Covariate> covariates,
    Response response,
    Labels labels,
    @Nullable Timeline timeline,
    @Nullable TimeParts parts,
    Blend blend) {
  /** The design of a prior, which has no columns of its own. */
  public static final Design PLAIN =
      new Design(
          Map.of(),
          Mean.CONSTANT,
          List.of(),
          Response.GAUSSIAN,
          Labels.NONE,
          null,
          null,
          Blend.NONE);

  /** The design of the latent field itself. */
  public Design latent() {
    Map<Role, String> others = new HashMap<>(columns);
    others.remove(Role.OFFSET);
    return new Design(
        others, mean, covariates, Response.GAUSSIAN, Labels.NONE, timeline, parts, Blend.NONE);
  }

  /** A design of which only these columns, and how the values follow from the field, are known. */
  public static Design outline(Map<Role, String> columns, Response response, Labels labels) {
    return new Design(columns, Mean.CONSTANT, List.of(), response, labels, null, null, Blend.NONE);
  }

  /** The same design with other times. */
  public Design with(@Nullable Timeline times, @Nullable TimeParts sum) {
    return new Design(columns, mean, covariates, response, labels, times, sum, blend);
  }

  /** The same design with another trend. */
  public Design withTrend(Mean constant, List<Covariate> others) {
    return new Design(columns, constant, others, response, labels, timeline, parts, blend);
  }

  /**
   * The same design with another blend. One that has platforms gives them a column, so that later
   * rows can name theirs.
   */
  public Design with(Blend other) {
    Map<Role, String> named = new HashMap<>(columns);
    if (!other.platforms().isEmpty()) {
      named.putIfAbsent(Role.PLATFORM, Role.PLATFORM.key());
    }
    return new Design(named, mean, covariates, response, labels, timeline, parts, other);
  }

  /** The covariate that gives each of several platforms its bias. */
  public Optional<Covariate> platforms() {
    return covariates.stream()
        .filter(
            covariate ->
                covariate.column().equals(columns.get(Role.PLATFORM))
                    && !covariate.levels().isEmpty())
        .findFirst();
  }

  /** The one of several platforms that has no bias. */
  public Optional<String> reference() {
    return platforms().map(covariate -> covariate.levels().get(0));
  }

  /**
   * The noise that is not to be learnt: 1 for counts and classes, and else the one that came with
   * the platforms' factors. A truncated model must add the detail that it lacks, and Student-t
   * errors have another scale.
   */
  public Optional<Double> heldNoise(Settings settings) {
    return !response.family().hasNoise()
        ? Optional.of(1.0)
        : Optional.ofNullable(blend.noise())
            .filter(
                any ->
                    settings.resolution() == Resolution.FULL
                        && response.family() == Family.GAUSSIAN);
  }

  /** What the values are called. */
  public String subject() {
    return columns.getOrDefault(Role.VALUE, Role.VALUE.key());
  }

  public boolean hasOffset() {
    return columns.containsKey(Role.OFFSET);
  }

  public boolean hasDerivatives() {
    return columns.containsKey(Role.DERIVATIVES);
  }

  /** Whether both values and derivatives are observed. */
  public boolean hasTwoNoises() {
    return hasDerivatives() && columns.containsKey(Role.VALUE);
  }

  /** Whether the constant is a term, which is 0 in the rows of derivatives. */
  public boolean hasConstantTerm() {
    return hasDerivatives() && mean == Mean.CONSTANT;
  }

  /** The names of the trend's terms, besides a constant that every row has. */
  public List<String> terms() {
    return hasConstantTerm()
        ? List.of("constant")
        : covariates.stream().flatMap(covariate -> covariate.terms().stream()).toList();
  }

  public Likelihood likelihood(Map<String, Double> learnt) {
    return response.likelihood(labels.names().size(), hasTwoNoises(), learnt);
  }

  public List<Parameter> parameters(Hyperparameters values) {
    return values.parameters().stream()
        .filter(parameter -> response.family().hasNoise() || !parameter.equals(Parameter.NOISE))
        .toList();
  }

  /** The parameters in a line. */
  public String show(Hyperparameters values, Likelihood likelihood) {
    return Stream.concat(
            parameters(values).stream()
                .map(parameter -> Map.entry(parameter.key(), values.get(parameter))),
            likelihood.parameters().entrySet().stream())
        .map(entry -> String.format(Locale.ROOT, "%s %.4g", entry.getKey(), entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** Whether a model needs variational steps. Otherwise one pass is exact. */
  public boolean isIterated(Settings settings) {
    return response.family() != Family.GAUSSIAN
        || hasTwoNoises()
        || settings.options().has(SolverOptions.BATCH_SIZE);
  }

  /** The constant of an estimated trend. */
  public double intercept(Trend estimate) {
    if (hasConstantTerm()) {
      return estimate.effect(0);
    }
    return mean == Mean.ZERO ? 0 : estimate.intercept();
  }

  /** Each covariate's term in an estimated trend. */
  public Map<String, Double> effects(Trend estimate) {
    Map<String, Double> effects = new LinkedHashMap<>();
    List<String> names = hasConstantTerm() ? List.of() : terms();
    for (int term = 0; term < names.size(); term++) {
      effects.put(names.get(term), estimate.effect(term));
    }
    return Collections.unmodifiableMap(effects);
  }
}
