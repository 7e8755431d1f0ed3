package dev.whittle.inference.series;

import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;

/**
 * Keeps a model from growing with its history. The oldest cells are folded onto one stretch of
 * time, and averaged there with those of the same site and phase. An average still tells of the
 * lasting part and the cycles, and holds ever less of the passing parts.
 *
 * @param kept how many cells stay as they are
 * @param length that of the stretch: whole cycles, and long enough for the passing parts to forget
 * @param bin the width within which times count as one
 * @param shortest the shortest cycle, or else the bin. Each fold moves a time by a whole number of
 *     these.
 */
public record Archive(double kept, double length, double bin, double shortest)
    implements Serializable {
  private static final int FEWEST_KEPT = 2000;

  /** The rule for a model that is first fitted to some cells. */
  public static Archive of(Series series, SeriesKernel kernel) {
    double step = series.step();
    DoubleSummaryStatistics periods =
        kernel.cycles().stream().mapToDouble(TimeKernel.Cycle::period).summaryStatistics();
    boolean cyclic = periods.getCount() > 0;
    double longest = cyclic ? periods.getMax() : step;
    double memory = Math.min(3 * kernel.longestMemory(), series.span() / 2);
    double length = longest * Math.max(1, Math.ceil(memory / longest));
    // Irregular times would each keep a bin of their own, unless those are wide enough to fill up.
    double bin = Math.max(step, length * series.sites().count() / series.count());
    double finest = cyclic ? Math.min(bin, Math.max(step, periods.getMin() / 24)) : bin;
    return new Archive(
        Math.max(FEWEST_KEPT, 2.0 * series.count()),
        length,
        length / Math.max(1, Math.rint(length / finest)),
        cyclic ? periods.getMin() : length);
  }

  /** A sketch with as many of its oldest cells folded as make room for some more. */
  SeriesSketch makeRoom(SeriesSketch sketch, int joining) {
    Series series = sketch.series();
    int excess = (int) Math.max(0, series.count() + joining - kept);
    int firstKept =
        excess >= series.count() ? series.count() : series.firsts()[series.momentOf()[excess]];
    if (firstKept <= series.archived()) {
      return sketch;
    }
    Points points = series.points();
    for (int cell = 0, end = points.dimension();
        cell < firstKept;
        cell++, end += points.dimension()) {
      Moment moment = series.moment(cell);
      if (moment.run() != Moment.ARCHIVE) {
        double folds = Math.floor((moment.clock() + bin / 2) / length);
        double within =
            bin
                * Math.rint(
                    (moment.clock() - shortest * Math.rint(folds * length / shortest)) / bin);
        points.coordinates()[end - 3] = Moment.ARCHIVE;
        points.coordinates()[end - 2] = within;
        points.coordinates()[end - 1] = within;
      }
    }
    return sketch.movedTo(points);
  }

  public void store(NamedArrays arrays) {
    arrays.put("archive", kept, length, bin, shortest);
  }

  public static Archive restore(NamedArrays arrays) {
    double[] rule = arrays.get("archive");
    return new Archive(rule[0], rule[1], rule[2], rule[3]);
  }
}
