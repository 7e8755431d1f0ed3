package dev.whittle.inference.series.near;

import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Factors on the variance at each site, from how surprising its cells are: large on a road that
 * jams, and small on one that never does. A site may be calm from step to step and yet lively over
 * a season, so it has one factor at each end of the scale, and a target's lies between them as its
 * variance does.
 *
 * @param fine each site's factor on what its cells' regressions leave
 * @param scales the variance of that
 * @param broad each site's factor on all that passes
 * @param least no target's factor is below this
 */
public record SiteFactors(double[] fine, double[] scales, double[] broad, double least)
    implements Serializable {
  /** A factor of 1 everywhere. */
  public static final SiteFactors NONE =
      new SiteFactors(new double[0], new double[0], new double[0], 1);

  /** A place's factor is that of this many sites, weighted by their likeness to it. */
  private static final int POOLED = 8;

  /**
   * The factors of a solved model.
   *
   * @param passing what the trend, the lasting part and the cycles leave of each cell
   */
  public static SiteFactors of(
      Neighbourhoods model, CellChain chain, Trend trend, double[] passing, double least) {
    Series series = model.series();
    SeriesKernel kernel = model.kernel();
    double[] scales = new double[series.sites().count()];
    Arrays.setAll(
        scales,
        site ->
            Math.exp(
                Arrays.stream(series.bySite().get(site))
                    .mapToDouble(cell -> Math.log(chain.variance(cell)))
                    .average()
                    .orElseThrow()));
    IntToDoubleFunction expected =
        cell ->
            Math.pow(series.amplitudes()[cell], 2) * kernel.passing()
                + kernel.noise() / series.weights()[cell];
    return new SiteFactors(
        shrunk(series, cell -> chain.square(cell, trend)),
        scales,
        shrunk(series, cell -> passing[cell] * passing[cell] / expected.applyAsDouble(cell)),
        least);
  }

  /**
   * Each site's mean square over that of all, shrunk toward 1 as far as it is uncertain. The two
   * halves of the sites' records tell that: what they agree on is a lasting difference, and the
   * rest is chance.
   */
  private static double[] shrunk(Series series, IntToDoubleFunction square) {
    int count = series.sites().count();
    double overall = IntStream.range(0, series.count()).mapToDouble(square).average().orElseThrow();
    double[] means = new double[count];
    DoubleSummaryStatistics agreed = new DoubleSummaryStatistics();
    double agreedSquares = 0;
    double chance = 0;
    for (int site = 0; site < count; site++) {
      double[] own =
          Arrays.stream(series.bySite().get(site))
              .mapToDouble(cell -> square.applyAsDouble(cell) / overall)
              .toArray();
      means[site] = Arrays.stream(own).average().orElseThrow();
      if (own.length >= 2) {
        double early = Arrays.stream(own, 0, own.length / 2).average().orElseThrow();
        double late = Arrays.stream(own, own.length / 2, own.length).average().orElseThrow();
        // On this scale a site that is ten times as lively as the rest does not decide alone.
        double product = (early - 1) / (early + 1) * (late - 1) / (late + 1);
        agreed.accept(product);
        agreedSquares += product * product;
        chance += own.length * Math.pow((early - late) / (early + late + Double.MIN_NORMAL), 2) / 8;
      }
    }
    if (!(agreed.getSum() > 3 * Math.sqrt(agreedSquares) && agreed.getAverage() > 0.005)) {
      return DoubleArrays.filled(count, 1);
    }
    double inertia = Math.max(4, 2 * chance / agreed.getSum());
    return IntStream.range(0, count)
        .mapToDouble(
            site ->
                (series.bySite().size(site) * means[site] + inertia)
                    / (series.bySite().size(site) + inertia))
        .toArray();
  }

  /**
   * The factor on a target, given the variance of an observation there and of the noise that is in
   * it.
   */
  double at(PatchKernel patch, PatchKernel.View view, double variance, double noise) {
    if (scales.length == 0) {
      return 1;
    }
    double whole = patch.kernel().passing() + noise;
    double[] distances = view.distances();
    double edge = distances.length > POOLED ? 1 / Math.max(1e-100, distances[POOLED]) : 0;
    double total = 0;
    double sum = 0;
    for (int rank = 0; rank < Math.min(POOLED, distances.length); rank++) {
      int site = patch.sites()[view.places()[rank]];
      double weight = Math.max(1e-100, 1 / Math.max(1e-100, distances[rank]) - edge);
      double along =
          variance >= whole
              ? 1
              : variance <= scales[site]
                  ? 0
                  : Math.log(variance / scales[site]) / Math.log(whole / scales[site]);
      total += weight;
      sum += weight * (fine[site] + along * (broad[site] - fine[site]));
    }
    // Beyond all that passes lies doubt about what lasts, of which the factors say nothing.
    double factor = 1 + (sum / total - 1) * Math.min(1, whole / variance);
    // A node that was never observed has a character of its own, however calm its neighbours are.
    boolean stranger =
        distances[0] > 0 && patch.kernel().parts().stream().anyMatch(part -> part.own() > 0);
    return Math.max(stranger ? 1 : least, factor);
  }

  public void store(NamedArrays arrays) {
    arrays.put("varying.fine", fine);
    arrays.put("varying.scales", scales);
    arrays.put("varying.broad", broad);
    arrays.put("varying.least", least);
  }

  public static SiteFactors restore(NamedArrays arrays) {
    return new SiteFactors(
        arrays.get("varying.fine"),
        arrays.get("varying.scales"),
        arrays.get("varying.broad"),
        arrays.get("varying.least")[0]);
  }
}
