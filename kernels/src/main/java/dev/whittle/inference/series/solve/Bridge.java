package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.TimeKernel;

/**
 * A passing part between two times at which it is known.
 *
 * @param before the weight of its value at the earlier
 * @param after that at the later
 * @param left the share of its variance that they leave
 */
record Bridge(double before, double after, double left) {
  /** The bridge at some distances from its ends, which may be infinite but not both zero. */
  static Bridge of(TimeKernel.Passing kernel, double since, double until) {
    double fresh = -Math.expm1(-2 * since / kernel.scale());
    double coming = -Math.expm1(-2 * until / kernel.scale());
    double whole = fresh + coming - fresh * coming;
    return new Bridge(
        kernel.over(since) * coming / whole,
        kernel.over(until) * fresh / whole,
        fresh * coming / whole);
  }
}
