package dev.whittle.inference.local;

/**
 * The cells that serve one point, farthest first.
 *
 * @param doubts for each, extra noise as a multiple of its variogram from the point. It grows
 *     without limit as the cell is about to drop out, so that a map has no step there.
 */
record Neighbours(int[] cells, double[] doubts) {
  int count() {
    return cells.length;
  }

  /** The same cells, each trusted in full. */
  Neighbours firm() {
    return new Neighbours(cells, new double[cells.length]);
  }
}
