package dev.whittle.report;

import dev.whittle.draw.Chart;
import dev.whittle.graph.road.Network;
import dev.whittle.inference.Trend;
import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.TimeKernel;
import dev.whittle.inference.series.solve.SeriesPosterior;
import dev.whittle.linalg.Matrix;
import dev.whittle.model.FittedModel;
import dev.whittle.solver.series.SeriesSolution;
import dev.whittle.space.Points;
import dev.whittle.table.Timeline;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A site's series, and its cycles, under a model that is a sum of parts. Values are on the field's
 * own scale.
 */
final class TimeCurves {
  /**
   * The series shows this many of the site's last cells, and goes on for a quarter as long again.
   */
  private static final int CELLS = 300;

  private static final int POINTS = 400;
  private static final double Z = 1.96;

  private final FittedModel model;
  private final Timeline timeline;
  private final SeriesPosterior posterior;
  private final Series series;
  private final int site;

  /** The site's last cells, all in one run. */
  private final int[] cells;

  private TimeCurves(FittedModel model, Timeline timeline, SeriesPosterior posterior) {
    this.model = model;
    this.timeline = timeline;
    this.posterior = posterior;
    series = posterior.series();
    site = typicalSite(series);
    int[] all = series.bySite().get(site);
    double run = series.moment(all[all.length - 1]).run();
    cells =
        Arrays.stream(all)
            .skip(Math.max(0, all.length - CELLS))
            .filter(cell -> series.moment(cell).run() == run)
            .toArray();
  }

  /** The curves of a model that has parts and time. */
  static Optional<TimeCurves> of(FittedModel model) {
    Timeline timeline = model.design().timeline();
    return timeline != null && model.fit().fields().get(0) instanceof SeriesSolution solution
        ? Optional.of(new TimeCurves(model, timeline, solution.posterior()))
        : Optional.empty();
  }

  /**
   * Of the sites that have at least the average number of cells, the one whose values have the
   * median spread.
   */
  private static int typicalSite(Series series) {
    double[] values = series.channels()[series.channels().length - 1];
    double[] spreads = new double[series.sites().count()];
    Arrays.setAll(
        spreads,
        site ->
            StatUtils.populationVariance(
                Arrays.stream(series.bySite().get(site))
                    .mapToDouble(cell -> values[cell])
                    .toArray()));
    List<Integer> ranked =
        IntStream.range(0, spreads.length)
            .filter(site -> series.bySite().size(site) >= series.count() / spreads.length)
            .boxed()
            .sorted(Comparator.comparingDouble(site -> spreads[site]))
            .toList();
    return ranked.get(ranked.size() / 2);
  }

  /** Where the site is, in words. */
  String place() {
    double[] point = series.sites().select(site).coordinates();
    Network network = model.domain().network().orElse(null);
    if (network != null) {
      return network.name((int) point[0]);
    }
    return Arrays.stream(point)
        .mapToObj(
            x ->
                BigDecimal.valueOf(x)
                    .round(new MathContext(7))
                    .stripTrailingZeros()
                    .toPlainString())
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private Moment last() {
    return series.moment(cells[cells.length - 1]);
  }

  /** The site at some times after its last observation. */
  private Points at(double[] after) {
    Moment last = last();
    return new Points(
        series.sites().dimension() + Moment.COORDINATES,
        Arrays.stream(after)
            .flatMap(
                time ->
                    DoubleStream.concat(
                        Arrays.stream(series.sites().select(site).coordinates()),
                        DoubleStream.of(last.run(), last.time() + time, last.clock() + time)))
            .toArray());
  }

  private static double[] evenly(double from, double to) {
    return IntStream.rangeClosed(0, POINTS)
        .mapToDouble(k -> from + (to - from) * k / POINTS)
        .toArray();
  }

  /**
   * The observations, and the mean with its 95% band for a new one. Any covariates are taken out.
   */
  Chart series() {
    double[] seen =
        Arrays.stream(cells)
            .mapToDouble(cell -> series.moment(cell).time() - last().time())
            .toArray();
    double length = Math.max(-seen[0], series.step());
    double[] times = evenly(-length, length / 4);
    Trend trend = posterior.trend();
    Matrix predicted = posterior.predict(at(times), new double[trend.channels() - 2][times.length]);
    double noise = posterior.kernel().noise() * model.summary().typicalSquaredError();
    // The band's outline runs forward along the top, and back along the bottom.
    int[] round =
        IntStream.range(0, 2 * times.length)
            .map(k -> Math.min(k, 2 * times.length - 1 - k))
            .toArray();
    double[] outline = new double[round.length];
    Arrays.setAll(
        outline,
        k ->
            predicted.get(round[k], 0)
                + (k < times.length ? Z : -Z)
                    * Math.sqrt(predicted.get(round[k], 1) + predicted.get(round[k], 2) * noise));
    double[] residuals = trend.combine(series.channels());
    return new Chart(
        Chart.Axis.tight(
            (timeline.dated() ? "days" : "time") + " after " + timeline.show(last().time())),
        Chart.Axis.tight(model.design().subject()),
        List.of(
            new Chart.Series(
                "95% band",
                Chart.Style.BAND,
                Arrays.stream(round).mapToDouble(k -> times[k]).toArray(),
                outline),
            new Chart.Series("mean", Chart.Style.LINE, times, predicted.columnToArray(0)),
            new Chart.Series(
                "observed",
                Chart.Style.DOTS,
                seen,
                Arrays.stream(cells)
                    .mapToDouble(cell -> residuals[cell] + trend.intercept())
                    .toArray())));
  }

  /** One period of each cycle at the site. */
  List<Chart> cycles() {
    List<Chart> charts = new ArrayList<>();
    for (Part part : posterior.kernel().parts()) {
      if (part.time() instanceof TimeKernel.Cycle cycle) {
        double period = cycle.period();
        double[] phases = evenly(0, period);
        double begins = -period * last().phase(period);
        boolean hours = timeline.dated() && period <= 2;
        String unit = hours ? "hours" : timeline.dated() ? "days" : "time";
        double origin = last().clock() + begins;
        charts.add(
            new Chart(
                Chart.Axis.tight(unit + " after " + timeline.show(origin).replace("Z", "")),
                new Chart.Axis("departure from the average", false),
                List.of(
                    new Chart.Series(
                        part.name(),
                        Chart.Style.LINE,
                        Arrays.stream(phases).map(phase -> hours ? 24 * phase : phase).toArray(),
                        posterior.meanOf(
                            part.name(),
                            at(Arrays.stream(phases).map(phase -> begins + phase).toArray()))))));
      }
    }
    return charts;
  }
}
