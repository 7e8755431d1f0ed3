package dev.whittle.ml;

import dev.whittle.Api;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionType;
import dev.whittle.store.ModelFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a fit found: the figures that {@code inspect} prints. Immutable. */
@Api
public final class GaussianProcessSummary {
  private final FittedModel model;

  GaussianProcessSummary(FittedModel model) {
    this.model = model;
  }

  /** The usable rows. Those that an update has partly forgotten count by their share. */
  public long numInstances() {
    return Math.round(model.summary().totals().rows());
  }

  /** The evaluations of the marginal likelihood, or else the variational steps. */
  public int totalIterations() {
    return model.summary().optimum().evaluations();
  }

  /** Whether learning reached a maximum. */
  public boolean converged() {
    return model.summary().optimum().converged();
  }

  /**
   * The hyperparameters that ended on the edge of their range, which the data may not determine.
   */
  public List<Parameter> parametersAtBound() {
    return model.summary().optimum().atBound();
  }

  public Hyperparameters hyperparameters() {
    return model.summary().hyperparameters();
  }

  /** The log density of the values at the estimated trend, or its variational lower bound. */
  public double logMarginalLikelihood() {
    return model.summary().logMarginalLikelihood();
  }

  /** {@code spectral} or {@code full}. */
  public String resolution() {
    return OptionType.key(model.settings().resolution());
  }

  /** The basis or the cells in words, with the detail that they resolve. */
  public String description() {
    return model.summary().description();
  }

  /** The constant β₀ on the latent scale. For several classes it is the first one's. */
  public double intercept() {
    return model.design().intercept(model.summary().trend());
  }

  /**
   * The slope of each numeric covariate, and the bias of each level as {@code column=level}, in
   * order. For several classes they are the first one's.
   */
  public Map<String, Double> effects() {
    return model.design().effects(model.summary().trend());
  }

  /** All that {@code inspect} prints, as JSON. */
  public String json() {
    return JsonFile.format(ModelFormat.describe(model));
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d rows; %s; %s",
        numInstances(),
        description(),
        model.design().show(hyperparameters(), model.fit().likelihood()));
  }
}
