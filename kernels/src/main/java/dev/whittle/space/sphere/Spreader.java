package dev.whittle.space.sphere;

import dev.whittle.linalg.Simd;

/**
 * The inner loop of the sphere's pass: adds a window for each row to a grid for each channel.
 *
 * <p>A <i>patch</i> is {@link #PATCH} cells along a parallel. The windows of its rows all lie
 * within the same {@link #SPAN} columns, so they can be summed before the grid is touched.
 */
interface Spreader {
  int SPAN = 16;
  int PATCH = SPAN - Window.SPREADING.width() + 1;

  /** Spreads some rows, which come patch by patch, on grids whose rows are {@code stride} apart. */
  void spread(PatchRows.Batch batch, double[][] grids, int stride);

  /** The vectorised loop where Java runs with {@code --add-modules jdk.incubator.vector}. */
  static Spreader fastest() {
    return Simd.isAvailable() ? new VectorSpreader() : new PlainSpreader();
  }
}
