package dev.whittle.inference.series.learn;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.near.Picker;
import dev.whittle.inference.site.Patches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Cells that are each to be predicted with some of the data hidden, as a user will ask of the
 * model: ahead in time, across a gap in a site's record, or at a site that has none. The gaps are
 * of every size. The choice looks at no value.
 *
 * @param patches the sites of each patch that has trials
 * @param trials those of each patch
 */
record Trials(Series series, List<int[]> patches, List<List<Trial>> trials) {
  private static final double FORECASTS = 0.35;
  private static final double GAPS = 0.45;

  /** A gap takes up to this many neighbouring sites with it. */
  private static final int WIDEST = 64;

  /** Fewer cells than this are each tried several times, up to the next number. */
  private static final int FEW = 2000;

  private static final int REPEATS = 4;

  /** A cell, its site's place in the patch, and what is hidden. */
  record Trial(int cell, int place, Picker.Hidden hidden) {}

  /** About so many trials, within the first few patches. */
  static Trials choose(Series series, Patches all, int patches, int wanted) {
    List<Integer> chosen = IntStream.range(0, Math.min(patches, all.count())).boxed().toList();
    double cells =
        chosen.stream()
            .mapToDouble(
                patch ->
                    Arrays.stream(all.core(patch))
                        .map(place -> series.bySite().size(all.members().get(patch)[place]))
                        .sum())
            .sum();
    double each = Math.min(Math.min(REPEATS, Math.max(1, FEW / cells)), wanted / cells);
    RandomGenerator random = new SplittableRandom(0);
    double step = series.step();
    double span = series.span();
    List<List<Trial>> trials = new ArrayList<>();
    for (int patch : chosen) {
      List<Trial> own = new ArrayList<>();
      for (int place : all.core(patch)) {
        int[] ofSite = series.bySite().get(all.members().get(patch)[place]);
        for (int left = (int) (each * ofSite.length + random.nextDouble()); left > 0; left--) {
          int cell = ofSite[each < 1 ? random.nextInt(ofSite.length) : left % ofSite.length];
          own.add(new Trial(cell, place, hide(series, series.moment(cell), step, span, random)));
        }
      }
      trials.add(own);
    }
    return new Trials(series, chosen.stream().map(all.members()::get).toList(), trials);
  }

  private static Picker.Hidden hide(
      Series series, Moment moment, double step, double span, RandomGenerator random) {
    double kind = random.nextDouble();
    int sites = random.nextBoolean() ? 1 : (int) anyScale(1, WIDEST, random);
    if (kind < FORECASTS) {
      return around(
          series,
          moment,
          Integer.MAX_VALUE,
          anyScale(step / 2, span / 4, random),
          Double.POSITIVE_INFINITY);
    }
    return kind < FORECASTS + GAPS
        ? around(
            series,
            moment,
            sites,
            anyScale(step / 4, span / 16, random),
            anyScale(step / 4, span / 16, random))
        : new Picker.Hidden(sites, 0, series.count());
  }

  private static double anyScale(double least, double most, RandomGenerator random) {
    return least * Math.pow(Math.max(1, most / least), random.nextDouble());
  }

  private static Picker.Hidden around(
      Series series, Moment moment, int sites, double before, double after) {
    return new Picker.Hidden(
        sites,
        series.firstFrom(
            new Moment(moment.run(), moment.time() - before, Double.NEGATIVE_INFINITY)),
        series.firstFrom(
            new Moment(moment.run(), moment.time() + after, Double.POSITIVE_INFINITY)));
  }

  /** About so many of these trials, evenly taken. */
  Trials thinned(int wanted) {
    int stride = Math.max(1, Math.round((float) count() / wanted));
    return new Trials(
        series,
        patches,
        trials.stream()
            .map(
                own ->
                    IntStream.range(0, own.size())
                        .filter(k -> k % stride == 0)
                        .mapToObj(own::get)
                        .toList())
            .toList());
  }

  int count() {
    return trials.stream().mapToInt(List::size).sum();
  }
}
