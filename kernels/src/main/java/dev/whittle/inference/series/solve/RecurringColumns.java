package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.TimeKernel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A column for each function of a lasting part or a cycle.
 *
 * @param most the columns of a full chunk
 */
record RecurringColumns(Series series, TimeKernel.Recurring kernel, int most) implements Columns {
  @Override
  public int chunks() {
    return (kernel.rank() + most - 1) / most;
  }

  @Override
  public int width(int chunk) {
    return Math.min(most, kernel.rank() - chunk * most);
  }

  @Override
  public int firstMoment(int chunk) {
    return 0;
  }

  @Override
  public int endMoment(int chunk) {
    return series.moments().size();
  }

  @Override
  public IntStream chunksOf(Moment moment) {
    return IntStream.range(0, chunks());
  }

  @Override
  public Columns.Row row(int chunk, Moment moment) {
    return new Columns.Row(
        0, Arrays.copyOfRange(kernel.features(moment), chunk * most, chunk * most + width(chunk)));
  }

  @Override
  public double[] loads(int chunk, double[] amounts) {
    int width = width(chunk);
    double[] loads = new double[series.sites().count() * width];
    for (int m = 0; m < endMoment(chunk); m++) {
      Columns.Row row = row(chunk, series.moments().get(m));
      for (int cell = series.firsts()[m]; cell < series.firsts()[m + 1]; cell++) {
        row.addTo(loads, series.siteOf()[cell] * width, amounts[cell]);
      }
    }
    return loads;
  }
}
