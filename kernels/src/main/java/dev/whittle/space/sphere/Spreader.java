package dev.whittle.space.sphere;

import dev.whittle.linalg.Simd;

/** The inner loop of the sphere's pass: adds a window for each row to a grid of two channels. */
interface Spreader {
  /** A record is north, east, and the two channels' strengths. */
  int RECORD = 4;

  /** Spreads the first records on a grid whose rows are {@code stride} numbers apart. */
  void spread(double[] records, int count, double[] grid, int stride);

  /** The vectorised loop where Java runs with {@code --add-modules jdk.incubator.vector}. */
  static Spreader fastest() {
    return Simd.isAvailable() ? new VectorSpreader() : new PlainSpreader();
  }
}
