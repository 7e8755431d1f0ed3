package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.TimeKernel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A column for each step of a passing part. That is a Markov process, so any moment follows from
 * the steps on either side, and a product with C is one sweep forward and one back.
 *
 * @param most the intervals of a full chunk. Each chunk shares its last step with the next.
 */
record PassingColumns(Series series, TimeKernel.Passing kernel, Steps steps, int most)
    implements Columns {
  /** Cells whose correlation with a chunk is below this are left out of its loads. */
  private static final double FORGOTTEN = 1e-14;

  @Override
  public int chunks() {
    return (steps.intervals() + most - 1) / most;
  }

  @Override
  public int width(int chunk) {
    return Math.min(most, steps.intervals() - chunk * most) + 1;
  }

  @Override
  public int firstMoment(int chunk) {
    return steps.firstMoment(chunk * most);
  }

  @Override
  public int endMoment(int chunk) {
    return steps.firstMoment(chunk * most + width(chunk) - 1);
  }

  @Override
  public IntStream chunksOf(Moment moment) {
    return IntStream.of(steps.interval(moment) / most);
  }

  @Override
  public Columns.Row row(int chunk, Moment moment) {
    int interval = steps.interval(moment);
    Bridge bridge = steps.bridge(interval, moment, kernel);
    return new Columns.Row(interval - chunk * most, new double[] {bridge.before(), bridge.after()});
  }

  @Override
  public double[] loads(int chunk, double[] amounts) {
    int width = width(chunk);
    double[] loads = new double[series.sites().count() * width];
    for (int m = firstMoment(chunk); m < endMoment(chunk); m++) {
      add(m, row(chunk, series.moments().get(m)), amounts, loads);
    }
    addBeyond(firstMoment(chunk) - 1, -1, chunk * most, 0, amounts, loads);
    addBeyond(endMoment(chunk), 1, chunk * most + width - 1, width - 1, amounts, loads);

    double[] links = new double[width];
    Arrays.setAll(
        links,
        j ->
            j == 0
                ? 0
                : kernel.between(steps.get(chunk * most + j - 1), steps.get(chunk * most + j)));
    for (int start = 0; start < loads.length; start += width) {
      for (int j = 1; j < width; j++) {
        loads[start + j] += links[j] * loads[start + j - 1];
      }
      for (int j = width - 1; j > 0; j--) {
        loads[start + j - 1] += links[j] * (loads[start + j] - links[j] * loads[start + j - 1]);
      }
    }
    return loads;
  }

  /** The cells on one side of a chunk reach it only through the step at that edge. */
  private void addBeyond(
      int first, int direction, int step, int column, double[] amounts, double[] loads) {
    for (int m = first; m >= 0 && m < series.moments().size(); m += direction) {
      double correlation = kernel.between(series.moments().get(m), steps.get(step));
      if (correlation < FORGOTTEN) {
        return;
      }
      add(m, new Columns.Row(column, new double[] {correlation}), amounts, loads);
    }
  }

  private void add(int moment, Columns.Row row, double[] amounts, double[] loads) {
    int width = loads.length / series.sites().count();
    for (int cell = series.firsts()[moment]; cell < series.firsts()[moment + 1]; cell++) {
      row.addTo(loads, series.siteOf()[cell] * width, amounts[cell] * series.amplitudes()[cell]);
    }
  }
}
