package dev.whittle.inference.local;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs a loop on this thread, as a task should, or on every core, as the driver may. */
public enum Workers {
  ONE,
  ALL;

  private static final int CHUNK = 512;

  /** Work on the indices from one up to, but without, another. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /** Covers the indices below a count with ranges. */
  public void chunks(int count, Range work) {
    each(
        (count + CHUNK - 1) / CHUNK,
        chunk -> work.run(chunk * CHUNK, Math.min(count, (chunk + 1) * CHUNK)));
  }

  public void each(int count, IntConsumer work) {
    IntStream indices = IntStream.range(0, count);
    (this == ALL ? indices.parallel() : indices).forEach(work);
  }
}
