package dev.whittle.linalg.small;

import dev.whittle.linalg.Simd;

/**
 * The inner loops of small systems. A loop may read and write up to {@link #OVERRUN} numbers past
 * the last that it is asked for, so its arrays need that much room to spare.
 */
public interface Loops {
  int OVERRUN = 8;

  /** How many columns {@link #updatePanel} takes at once. */
  int PANEL = 4;

  Loops FASTEST = Simd.isAvailable() ? new VectorLoops() : new PlainLoops();

  /** The scalar product of the first numbers of two arrays. */
  double dot(double[] a, double[] b, int length);

  /** Writes the first numbers of a weighted sum of arrays. It needs no room to spare. */
  void combine(double[] weights, double[][] arrays, int length, double[] into);

  /** Writes (x_i − x_j)² for each of the first few j, and within that for each i from j on. */
  void squaredGaps(double[] x, int size, int columns, double[] into);

  /**
   * Subtracts from a panel of columns, from its diagonal down, what all the columns before it
   * contribute in a Cholesky factorisation.
   */
  void updatePanel(double[] a, int stride, int first, int rows);

  /** The same for one column and those before it in its panel. The column is then scaled. */
  void finishColumn(double[] a, int stride, int column, int rows, double scale);
}
