package dev.whittle.inference.local;

import java.util.stream.DoubleStream;

/**
 * Samples a sequence that runs from coarse to fine. Its early members are few and speak for the
 * large scales, so they are taken more densely.
 */
public final class Thinning {
  private Thinning() {}

  /**
   * About {@code budget} of the indices below a count, rising; or all of them if they are fewer.
   */
  public static int[] of(int count, int budget) {
    // With a stride of √(i / first) from index `first` on, n indices give 2√(n · first) − first.
    double first =
        count <= budget ? count : Math.pow(Math.sqrt(count) - Math.sqrt(count - budget), 2);
    return DoubleStream.iterate(0, at -> at < count, at -> at + Math.max(1, Math.sqrt(at / first)))
        .mapToInt(at -> (int) at)
        .toArray();
  }
}
