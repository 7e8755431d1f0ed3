package dev.whittle.inference.series.solve;

import dev.whittle.inference.Draws;
import dev.whittle.inference.Prediction;
import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Crew;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.SeriesSketch;
import dev.whittle.inference.series.near.CellChain;
import dev.whittle.inference.series.near.LocalKriging;
import dev.whittle.inference.series.near.Neighbourhoods;
import dev.whittle.inference.series.near.SiteFactors;
import dev.whittle.inference.site.Patches;
import dev.whittle.inference.site.SiteField;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.inference.vecchia.Seeds;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The fitted model over time. Its means are those of all the cells together, and its variances
 * those of {@link LocalKriging}. Immutable and thread-safe.
 */
public final class SeriesPosterior implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CellCovariance covariance;
  private final LocalKriging near;
  private final Trend trend;

  private final Interpolant channels;

  SeriesPosterior(CellCovariance covariance, LocalKriging near, Trend trend, Interpolant channels) {
    this.covariance = covariance;
    this.near = near;
    this.trend = trend;
    this.channels = channels;
  }

  public Series series() {
    return covariance.series();
  }

  public SeriesKernel kernel() {
    return covariance.kernel();
  }

  public Steps steps() {
    return covariance.steps();
  }

  public Trend trend() {
    return trend;
  }

  double softening() {
    return covariance.least();
  }

  double[][] solutions() {
    return channels.solutions();
  }

  /** A row for each target: the mean, the field's variance, and the site factor that is in it. */
  public Matrix predict(Points targets, double[]... covariates) {
    LocalKriging.Kriged kriged = channels.at(near, targets);
    Prediction prediction = trend.predict(kriged.values(), variances(kriged), covariates);
    double[][] columns = {prediction.mean(), prediction.variance(), kriged.factors()};
    return Matrix.tabulate(targets.count(), columns.length, (i, k) -> columns[k][i]);
  }

  private static double[] variances(LocalKriging.Kriged kriged) {
    return IntStream.range(0, kriged.factors().length)
        .mapToDouble(i -> kriged.factors()[i] * kriged.variances()[i])
        .toArray();
  }

  /** The posterior mean of one part alone. */
  public double[] meanOf(String part, Points targets) {
    return channels
        .smoother()
        .at(targets, term -> term.name().equals(part))
        .times(trend.residual())
        .toArray();
  }

  /** The covariance of the field at some targets. Its diagonal is what {@link #predict} gives. */
  public Matrix covariance(Points targets, double[]... covariates) {
    LocalKriging.Kriged kriged = channels.at(near, targets);
    double[] variances = variances(kriged);
    Matrix correlations = near.correlations(targets);
    return trend.withDoubt(
        Matrix.tabulate(
            targets.count(),
            targets.count(),
            (i, j) -> correlations.get(i, j) * Math.sqrt(variances[i] * variances[j])),
        kriged.values(),
        covariates);
  }

  /**
   * Joint draws, with the trend's uncertainty. Each is the mean, plus the error that the same
   * smoothing makes of a draw of the prior.
   */
  public Draws sample(int count, long seed, Crew crew) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix combinations = trend.sample(count, random.split());
    PriorDraws prior = new PriorDraws(kernel(), near.model().fields(), count, random.nextLong());
    long noiseSeed = random.nextLong();
    Series series = series();
    Points cells = series.points();
    double[][] seen = new double[count][];
    Arrays.parallelSetAll(
        seen,
        k -> {
          double[] values = prior.one(k, cells, cell -> series.amplitudes()[cell]);
          RandomGenerator noise = new SplittableRandom(Seeds.mix(noiseSeed, k));
          Arrays.setAll(
              values,
              cell ->
                  values[cell]
                      + Math.sqrt(kernel().noise() / series.weights()[cell])
                          * noise.nextGaussian());
          return values;
        });
    ConjugateGradients.Solved solved =
        crew.with(
            new CellModel(near.model(), covariance),
            shared -> {
              CellChain chain =
                  CellChain.NONE.extended(shared.as(CellModel::near), covariance.least());
              return ConjugateGradients.solve(
                  shared.as(CellModel::covariance),
                  chain.regressions(),
                  seen,
                  new double[count][0]);
            });
    Interpolant smoothed = Interpolant.of(covariance, seen, solved);
    return new Draws(
        points -> {
          Matrix drawn = prior.at(points);
          LocalKriging.Kriged guessed = smoothed.at(near, points);
          Matrix values =
              Matrix.tabulate(
                  points.count(),
                  count,
                  (i, k) ->
                      Math.sqrt(guessed.factors()[i])
                          * (drawn.get(i, k) - guessed.values().get(i, k)));
          values.addProduct(1, channels.at(near, points).values(), combinations);
          return values;
        },
        trend,
        combinations);
  }

  /** The memory that one draw takes. */
  public double bytesPerDraw() {
    int latents = covariance.terms().get(0).field().size();
    return Double.BYTES * (8.0 * series().count() + 4.0 * latents);
  }

  public Patches patches() {
    return near.model().patches();
  }

  /** Writes all but the cells, the hyperparameters and the trend. */
  public void store(NamedArrays arrays) {
    channels.store(arrays);
    arrays.put("series.spacing", steps().spacing());
    near.factors().store(arrays);
    for (int p = 0; p < covariance.terms().size(); p++) {
      covariance.terms().get(p).field().store(ofPart(arrays, p));
    }
  }

  private static NamedArrays ofPart(NamedArrays arrays, int part) {
    return arrays.within("part-" + part + ".");
  }

  /** Reads what {@link #store} wrote. */
  public static SeriesPosterior restore(
      SeriesSketch sketch, SeriesKernel kernel, SiteSpace space, Trend trend, NamedArrays arrays) {
    Series series = sketch.series();
    Neighbourhoods model = new Neighbourhoods(series, kernel, space);
    List<SiteField> fields =
        IntStream.range(0, kernel.parts().size())
            .mapToObj(p -> model.fields().get(p).over(series.sites(), ofPart(arrays, p)))
            .toList();
    CellCovariance covariance =
        CellCovariance.of(
            series, kernel, fields, new Steps(series, arrays.get("series.spacing")[0]));
    return new SeriesPosterior(
        covariance,
        new LocalKriging(
            model, SiteFactors.restore(arrays), kernel.noise() / series.typicalWeight()),
        trend,
        Interpolant.restore(covariance, arrays));
  }
}
