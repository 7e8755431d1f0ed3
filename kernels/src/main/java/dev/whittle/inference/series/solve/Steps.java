package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.TimeKernel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The times at which the passing parts are solved for. They are the cells' own, unless those are
 * scattered too finely to afford. A cell between two steps then still has its own time, but what
 * the passing parts do between them counts as noise. Immutable.
 */
public final class Steps implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Every time is a step where it has this many cells on average, or where a product costs no more
   * than the next two numbers allow.
   */
  private static final int SHARED = 8;

  private static final double WORK = 5e8;
  private static final double WORK_PER_CELL = 1000;

  /** Steps lose nothing if they add less than this share to the noise. */
  private static final double HARMLESS = 0.05;

  private final double spacing;

  /** That of a typical cell. */
  private final double weight;

  /** With one before and one after every run. */
  private final List<Moment> times = new ArrayList<>();

  private final int[] firstMoments;

  /** The first and last time of each run, and as many between as keep a spacing. */
  Steps(Series series, double spacing) {
    this.spacing = spacing;
    this.weight = series.typicalWeight();
    List<Moment> moments = series.moments();
    times.add(new Moment(Double.NEGATIVE_INFINITY, 0, 0));
    IntStream.Builder firsts = IntStream.builder().add(0);
    for (int m = 0; m < moments.size(); m++) {
      Moment moment = moments.get(m);
      double apart = moment.apart(times.get(times.size() - 1));
      boolean last = m + 1 == moments.size() || moments.get(m + 1).run() != moment.run();
      if (apart > 0 && (apart >= spacing || last)) {
        times.add(new Moment(moment.run(), moment.time(), Double.NEGATIVE_INFINITY));
        firsts.add(series.momentOf()[series.firstFrom(times.get(times.size() - 1))]);
      }
    }
    times.add(new Moment(Double.POSITIVE_INFINITY, 0, 0));
    firstMoments = firsts.add(moments.size()).build().toArray();
  }

  /**
   * The steps for some cells.
   *
   * @param cost that of one column in space
   * @param most null for as many as can be afforded
   */
  public static Steps of(Series series, double cost, @Nullable Integer most) {
    Steps steps = new Steps(series, 0);
    double affordable =
        Math.max(
            (double) series.count() / SHARED,
            Math.max(WORK, WORK_PER_CELL * series.count()) / cost);
    double allowed = most == null ? affordable : most;
    for (double spacing = series.span() / allowed / 2;
        steps.count() > allowed && steps.spacing < series.span();
        spacing *= 1.1) {
      steps = new Steps(series, spacing);
    }
    return steps;
  }

  public int count() {
    return times.size() - 2;
  }

  /** The least time between steps, or 0 if every time is one. */
  public double spacing() {
    return spacing;
  }

  /** Whether the noise hides what a kernel's passing parts do between steps. */
  public boolean suffice(SeriesKernel kernel) {
    return kernel.lossOver(spacing / 3) <= HARMLESS * kernel.noise() / weight;
  }

  int intervals() {
    return times.size() - 1;
  }

  Moment get(int step) {
    return times.get(step);
  }

  /** The series's first moment that is not before a step. */
  int firstMoment(int step) {
    return firstMoments[step];
  }

  /** The last step that is not after a moment. */
  int interval(Moment moment) {
    return -Collections.binarySearch(times, moment) - 2;
  }

  Bridge bridge(int interval, Moment moment, TimeKernel.Passing kernel) {
    return Bridge.of(kernel, moment.apart(get(interval)), moment.apart(get(interval + 1)));
  }

  /** The variance of a kernel's passing parts at a moment that the steps on either side leave. */
  double lost(SeriesKernel kernel, Moment moment) {
    int interval = interval(moment);
    return kernel.parts().stream()
        .mapToDouble(
            part ->
                part.time() instanceof TimeKernel.Passing passing
                    ? part.total() * bridge(interval, moment, passing).left()
                    : 0)
        .sum();
  }
}
