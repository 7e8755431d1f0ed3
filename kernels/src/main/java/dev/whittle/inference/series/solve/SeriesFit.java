package dev.whittle.inference.series.solve;

import dev.whittle.inference.Mean;
import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Crew;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.Shared;
import dev.whittle.inference.series.near.CellChain;
import dev.whittle.inference.series.near.LocalKriging;
import dev.whittle.inference.series.near.Neighbourhoods;
import dev.whittle.inference.series.near.SiteFactors;
import dev.whittle.inference.site.SiteField;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A posterior over time, and how it came about.
 *
 * @param logMarginalLikelihood as the chain approximates it
 * @param left the share of the data that the solve left to local kriging
 */
public record SeriesFit(
    SeriesPosterior posterior, CellChain chain, double logMarginalLikelihood, double left) {
  /**
   * What is asked for, besides a kernel.
   *
   * @param mostSteps null for the cells' own times
   * @param leastFactor the least {@linkplain SiteFactors factor on the variance}, or empty for none
   */
  public record Request(
      SiteSpace space, Mean mean, @Nullable Integer mostSteps, OptionalDouble leastFactor) {}

  /**
   * Solves for some cells. An earlier fit with the same kernel saves most of the work, if they only
   * add later ones to its own.
   */
  public static SeriesFit of(
      Request request,
      SeriesSketch sketch,
      SeriesKernel kernel,
      Optional<SeriesFit> earlier,
      Crew crew) {
    Optional<SeriesFit> continued =
        earlier.filter(
            old ->
                old.posterior.kernel().values().equals(kernel.values())
                    && sketch.series().continues(old.posterior.series()));
    try {
      return crew.with(
          model(request, sketch.series(), kernel),
          shared -> solve(request, sketch, continued, shared));
    } catch (NotPositiveDefiniteException e) {
      throw kernel.values().unsolvable().because(e);
    }
  }

  private static CellModel model(Request request, Series series, SeriesKernel kernel) {
    Neighbourhoods near = new Neighbourhoods(series, kernel, request.space);
    List<SiteField> fields =
        near.fields().stream().map(field -> field.over(series.sites())).toList();
    Steps steps = Steps.of(series, fields.get(0).cost(), request.mostSteps);
    return new CellModel(near, CellCovariance.of(series, kernel, fields, steps));
  }

  private static SeriesFit solve(
      Request request, SeriesSketch sketch, Optional<SeriesFit> earlier, Shared<CellModel> shared) {
    Series series = sketch.series();
    double[][] channels = series.channels();
    Neighbourhoods model = shared.value().near();
    CellCovariance covariance = shared.value().covariance();
    SeriesKernel kernel = model.kernel();
    CellChain chain =
        earlier
            .filter(old -> old.posterior.softening() == covariance.least())
            .map(SeriesFit::chain)
            .orElse(CellChain.NONE)
            .extended(shared.as(CellModel::near), covariance.least());
    ConjugateGradients.Solved solved =
        ConjugateGradients.solve(
            shared.as(CellModel::covariance),
            chain.regressions(),
            channels,
            earlier.map(old -> old.posterior.solutions()).orElse(new double[channels.length][0]));

    Matrix between = solved.products(channels);
    Trend trend =
        Trend.estimate(
            request.mean,
            sketch.totals().shifts(),
            Matrix.tabulate(
                channels.length,
                channels.length,
                (c, d) -> between.get(c, d) + sketch.scatter().get(c, d) / kernel.noise()));
    SiteFactors factors =
        request.leastFactor.isEmpty()
            ? SiteFactors.NONE
            : SiteFactors.of(
                model,
                chain,
                trend,
                passing(shared.as(CellModel::covariance), trend.combine(solved.solutions())),
                request.leastFactor.getAsDouble());
    double ofWeights =
        sketch.repeats() > 0
            ? sketch.totals().sumLogWeights() - Arrays.stream(series.weights()).map(Math::log).sum()
            : 0;
    return new SeriesFit(
        new SeriesPosterior(
            covariance,
            new LocalKriging(model, factors, kernel.noise() / series.typicalWeight()),
            trend,
            Interpolant.of(covariance, channels, solved)),
        chain,
        sketch.logDensityWithinCells(trend, kernel.noise())
            + chain.logDensity(trend)
            + ofWeights / 2,
        solved.left());
  }

  /** The posterior mean, in each cell, of the passing parts and the noise. */
  private static double[] passing(Shared<CellCovariance> covariance, double[] solution) {
    double[] diagonal = covariance.value().diagonal();
    double[] means =
        CellCovariance.times(covariance.as(CellCovariance::passing), new double[][] {solution})[0];
    Arrays.setAll(means, cell -> means[cell] + diagonal[cell] * solution[cell]);
    return means;
  }
}
