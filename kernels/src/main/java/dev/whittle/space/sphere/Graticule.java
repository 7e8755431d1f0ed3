package dev.whittle.space.sphere;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Divides the sphere into pixels that span equal angles of longitude and latitude, and finds the
 * pixel of a unit vector without trigonometry. Rows go north from the South Pole. There are twice
 * as many columns, which go east from 180°W.
 */
final class Graticule {
  /**
   * Edges lie this many degrees (1 cm) south and west of their round values. Gridded data often lie
   * on those values, where rounding would otherwise scatter one meridian over two columns.
   */
  private static final double SHIFT = 1e-7;

  private final int rows;
  private final Intervals heights;
  private final Intervals bearings;

  /** Of the western edge of each column, and the southern edge of each row. */
  private final double[] cosines;

  private final double[] sines;
  private final double[] slopes;

  Graticule(int rows) {
    this.rows = rows;
    cosines = table(2 * rows, column -> Math.cos(longitude(column)));
    sines = table(2 * rows, column -> Math.sin(longitude(column)));
    slopes = table(rows, row -> Math.tan(latitude(row)));
    heights = new Intervals(table(rows, row -> Math.sin(latitude(row))), -1, 1);
    bearings = new Intervals(table(2 * rows + 1, this::edgeBearing), -2, 2);
  }

  private static double[] table(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  private double edgeBearing(int column) {
    return bearing(Math.cos(longitude(column)), Math.sin(longitude(column)));
  }

  /** A cheap stand-in for atan2(y, x), which rises with it from −2 to 2. */
  private static double bearing(double x, double y) {
    return Math.copySign(1 - x / (Math.abs(x) + Math.abs(y) + Double.MIN_NORMAL), y);
  }

  int rows() {
    return rows;
  }

  int columns() {
    return 2 * rows;
  }

  /** The side of a pixel, in radians. */
  double pixel() {
    return Math.PI / rows;
  }

  /** The longitude in radians that lies some columns, whole or not, from the first edge. */
  double longitude(double column) {
    return Math.toRadians(180 * column / rows - 180 - SHIFT);
  }

  /** The latitude in radians that lies some rows, whole or not, from the first edge. */
  double latitude(double row) {
    return Math.toRadians(180 * row / rows - 90 - SHIFT);
  }

  int row(double z) {
    return heights.find(z);
  }

  int column(double x, double y) {
    int column = bearings.find(bearing(x, y));
    return column == columns() ? 0 : column;
  }

  int rowOfDegrees(double latitude) {
    return Math.min(rows - 1, (int) ((latitude + 90 + SHIFT) * rows / 180));
  }

  int columnOfDegrees(double longitude) {
    return Math.floorMod((int) Math.floor((longitude % 360 + 180 + SHIFT) * rows / 180), columns());
  }

  /** The cosine of the longitude of a column's western edge. */
  double cosine(int column) {
    return cosines[column];
  }

  /** The sine of the longitude of a column's western edge. */
  double sine(int column) {
    return sines[column];
  }

  /** The tangent of the latitude of a row's southern edge. The first row has no such edge. */
  double slope(int row) {
    return slopes[row];
  }

  /** Intervals that fill a range. A table of equal bins gives the place to start a search. */
  private static final class Intervals {
    private static final int BINS_PER_INTERVAL = 4;

    /** Where each interval starts. The first entry is never read. */
    private final double[] starts;

    private final double low;
    private final double binsPerUnit;

    /** For each bin, the last interval that starts in an earlier bin. */
    private final char[] guesses;

    Intervals(double[] starts, double low, double high) {
      this.starts = starts;
      this.low = low;
      guesses = new char[BINS_PER_INTERVAL * starts.length];
      binsPerUnit = guesses.length / (high - low);
      int interval = 0;
      for (int bin = 0; bin < guesses.length; bin++) {
        while (interval + 1 < starts.length && bin(starts[interval + 1]) < bin) {
          interval++;
        }
        guesses[bin] = (char) interval;
      }
    }

    private int bin(double value) {
      return Math.max(0, Math.min(guesses.length - 1, (int) ((value - low) * binsPerUnit)));
    }

    int find(double value) {
      int interval = guesses[bin(value)];
      while (interval + 1 < starts.length && starts[interval + 1] <= value) {
        interval++;
      }
      return interval;
    }
  }
}
