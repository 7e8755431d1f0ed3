package dev.whittle.space;

import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** All that inference needs from a set of rows: what tasks send back, and what a model stores. */
public record Statistics(Totals totals, Sums sums) implements Mergeable<Statistics> {
  /** The statistics of both sets of rows. Both must come from the same sketcher. */
  @Override
  public Statistics plus(Statistics other) {
    Totals merged = totals.plus(other.totals);
    double[] quadratic = sums.quadratic().clone();
    addScaled(quadratic, 1, other.sums.quadratic());
    double[][] linear = new double[totals.channels()][];
    for (int c = 0; c < linear.length; c++) {
      linear[c] = sums.linear()[c].clone();
      addScaled(linear[c], 1, other.sums.linear()[c]);
      addScaled(linear[c], other.totals.shifts()[c] - totals.shifts()[c], other.sums.linear()[0]);
    }
    return new Statistics(merged, new Sums(quadratic, linear));
  }

  @Override
  public Statistics times(double share) {
    UnaryOperator<double[]> scaled =
        values -> Arrays.stream(values).map(value -> share * value).toArray();
    return new Statistics(
        totals.times(share),
        new Sums(
            scaled.apply(sums.quadratic()),
            Arrays.stream(sums.linear()).map(scaled).toArray(double[][]::new)));
  }

  private static void addScaled(double[] target, double scale, double[] source) {
    if (source.length != target.length) {
      throw new BadInputException("Sketches of different bases cannot be merged.");
    }
    for (int i = 0; i < target.length; i++) {
      target[i] += scale * source[i];
    }
  }
}
