package dev.whittle.space;

/** Folds blocks of rows into {@link Sums}. Not thread-safe: each task has its own. */
public interface Accumulator {
  /**
   * Adds rows.
   *
   * @param weighted for each channel z, the rows' w · z; channel 0 is the constant, so it holds w
   */
  void add(Points points, double[][] weighted);

  /** The sums so far, in new arrays. */
  Sums sums();
}
