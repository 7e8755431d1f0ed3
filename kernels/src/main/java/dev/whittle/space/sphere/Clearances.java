package dev.whittle.space.sphere;

import java.util.Arrays;

/**
 * A coarse map of lower bounds on the chord from a place to land.
 *
 * <p>The chord c between two places has c² = crd²(Δφ) + cos φ₁ cos φ₂ crd²(Δλ), where crd θ = 2
 * sin(θ/2), φ is latitude and λ is longitude. Taking each factor at its least over two cells bounds
 * c for any places in them, at the poles too.
 */
final class Clearances {
  /** Cells of 1/3°, or 37 km. */
  private static final int MAX_ROWS = 540;

  /** The largest bound, which is about 1,000 km. It limits the rows that each cell searches. */
  private static final double LIMIT = 0.16;

  private static final double UNIT = LIMIT / 255;

  /** Covers the rounding of floats. */
  private static final double MARGIN = 0.9999;

  private final Graticule cells;

  /** Unsigned multiples of {@link #UNIT}, row after row. */
  private final byte[] bounds;

  Clearances(LandRaster raster) {
    cells = new Graticule(Math.min(MAX_ROWS, 2 * raster.rows()));
    int rows = cells.rows();
    int columns = cells.columns();
    // The squared chord across the gap between two cells that are i apart. Adjacent cells touch.
    float[] gaps = new float[rows + 1];
    for (int i = 2; i <= rows; i++) {
      gaps[i] = (float) (2 - 2 * Math.cos((i - 1) * cells.pixel()));
    }
    float[][] alongRows =
        Arrays.stream(raster.overlaps(rows))
            .map(land -> gapsToLand(land, gaps))
            .toArray(float[][]::new);
    bounds = new byte[rows * columns];
    float[] least = new float[columns];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(least, (float) (LIMIT * LIMIT));
      for (int other = 0; other < rows; other++) {
        float across = gaps[Math.abs(row - other)];
        if (across < LIMIT * LIMIT && alongRows[other].length > 0) {
          lower(least, across, (float) (leastCosine(row) * leastCosine(other)), alongRows[other]);
        }
      }
      quantise(least, row * columns);
    }
  }

  /** For each cell of a row, the gap to the nearest land in the row. Empty if there is no land. */
  private static float[] gapsToLand(boolean[] land, float[] gaps) {
    int columns = land.length;
    int first = 0;
    while (first < columns && !land[first]) {
      first++;
    }
    if (first == columns) {
      return new float[0];
    }
    float[] result = new float[columns];
    int west = first;
    for (int east = first + 1; east <= first + columns; east++) {
      if (land[east % columns]) {
        for (int cell = west + 1; cell < east; cell++) {
          result[cell % columns] = gaps[Math.min(cell - west, east - cell)];
        }
        west = east;
      }
    }
    return result;
  }

  private double leastCosine(int row) {
    return Math.sin(Math.min(row, cells.rows() - 1 - row) * cells.pixel());
  }

  private static void lower(float[] least, float across, float cosines, float[] along) {
    for (int column = 0; column < least.length; column++) {
      least[column] = Math.min(least[column], across + cosines * along[column]);
    }
  }

  private void quantise(float[] squares, int at) {
    for (int column = 0; column < squares.length; column++) {
      bounds[at + column] = (byte) (int) (Math.sqrt(squares[column]) * (MARGIN / UNIT));
    }
  }

  /** The bound at a unit vector. */
  double at(double x, double y, double z) {
    return UNIT * Byte.toUnsignedInt(bounds[cells.row(z) * cells.columns() + cells.column(x, y)]);
  }
}
