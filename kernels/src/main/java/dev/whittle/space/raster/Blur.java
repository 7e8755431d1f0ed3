package dev.whittle.space.raster;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Smooths a field over the globe, on a grid of half degrees. */
final class Blur {
  private static final double STEP = 0.5;
  private static final int ROWS = 360;
  private static final int COLUMNS = 720;

  /** This many moving averages in a row are close to a Gaussian. */
  private static final int PASSES = 3;

  private Blur() {}

  /** A field's values on the grid. */
  static Raster sample(DoubleBinaryOperator field) {
    double[] lons =
        IntStream.range(0, COLUMNS).mapToDouble(column -> (column + 0.5) * STEP - 180).toArray();
    double[] lats = IntStream.range(0, ROWS).mapToDouble(row -> (row + 0.5) * STEP - 90).toArray();
    double[] values = new double[ROWS * COLUMNS];
    Arrays.setAll(values, cell -> field.applyAsDouble(lons[cell % COLUMNS], lats[cell / COLUMNS]));
    return new Raster(lons, lats, values, new double[0]);
  }

  /** What {@link #sample} gave, under a Gaussian whose sd is about so many degrees of latitude. */
  static Raster of(Raster sampled, double degrees) {
    double[] values = sampled.values().clone();
    for (int pass = 0; pass < PASSES; pass++) {
      for (int row = 0; row < ROWS; row++) {
        double across = degrees / STEP / Math.cos(Math.toRadians(sampled.lats()[row]));
        average(values, row * COLUMNS, 1, COLUMNS, (int) Math.min(across, COLUMNS / 2.0 - 1), true);
      }
      for (int column = 0; column < COLUMNS; column++) {
        average(values, column, COLUMNS, ROWS, (int) (degrees / STEP), false);
      }
    }
    return new Raster(sampled.lons(), sampled.lats(), values, sampled.variances());
  }

  /**
   * Replaces each value of a line by the mean of those within a radius. A line that does not wrap
   * repeats its ends.
   */
  private static void average(
      double[] values, int first, int stride, int count, int radius, boolean wraps) {
    double[] sums = new double[count + 2 * radius + 1];
    for (int k = 0; k < count + 2 * radius; k++) {
      int at =
          wraps ? Math.floorMod(k - radius, count) : Math.max(0, Math.min(count - 1, k - radius));
      sums[k + 1] = sums[k] + values[first + at * stride];
    }
    for (int k = 0; k < count; k++) {
      values[first + k * stride] = (sums[k + 2 * radius + 1] - sums[k]) / (2 * radius + 1);
    }
  }
}
