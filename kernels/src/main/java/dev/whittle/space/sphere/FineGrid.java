package dev.whittle.space.sphere;

/**
 * The oversampled grid of the non-uniform transforms, in colatitude and longitude. It runs half a
 * window past the poles and the date line, so that no window has to wrap: the transform to rings
 * does that.
 *
 * <p>A point's {@link #north} and {@link #east} are in cells. Their whole parts are the first row
 * and the first column that its window covers.
 *
 * @param cells the number of cells from pole to pole
 */
record FineGrid(Window window, int cells) {
  /** The grid for polynomials up to a degree. */
  static FineGrid of(Window window, int degree) {
    return new FineGrid(window, Math.max(32, 2 * degree + 2));
  }

  int rows() {
    return cells + window.width();
  }

  int columns() {
    return 2 * cells + window.width();
  }

  /** The distance from the north pole. */
  double north(double latitude) {
    return (90 - latitude) * (1.0 / 180) * cells;
  }

  double east(double longitude) {
    double turns = longitude * (1.0 / 360);
    return (turns - Math.floor(turns)) * (2 * cells);
  }

  /** The position, as {@link Window} defines it, of a coordinate within its cell. */
  static double position(double coordinate, int cell) {
    return 2 * (coordinate - cell) - 1;
  }

  /** The angle of a row or column times a whole frequency, reduced exactly. */
  double phase(int index, int frequency) {
    long steps = (index - (window.width() / 2 - 1L)) * frequency;
    return Math.floorMod(steps, 2 * cells) * Math.PI / cells;
  }
}
