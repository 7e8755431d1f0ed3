package dev.whittle.space;

import dev.whittle.BadInputException;
import org.jspecify.annotations.Nullable;

/** A summary of any number of observations, whose size does not grow. Not thread-safe. */
public final class Sketch {
  private final Basis basis;
  private final Sketcher sketcher;
  private final Channels channels = new Channels();
  private @Nullable Accumulator accumulator;

  /** An empty sketch that uses a chosen sketcher. {@link Basis#newSketch} picks the fastest. */
  public Sketch(Basis basis, Sketcher sketcher) {
    this.basis = basis;
    this.sketcher = sketcher;
  }

  /** Folds in a block of rows. */
  public Sketch add(Observations observations) {
    if (observations.count() > 0) {
      double[][] weighted = channels.add(observations);
      if (accumulator == null) {
        accumulator = sketcher.newAccumulator(weighted.length);
      }
      accumulator.add(observations.points(), weighted);
    }
    return this;
  }

  public boolean isEmpty() {
    return accumulator == null;
  }

  /** A snapshot, which can be sent, stored, and merged with those of other rows. */
  public Statistics statistics() {
    if (accumulator == null) {
      throw new BadInputException("There are no observations to fit.");
    }
    return new Statistics(channels.totals().orElseThrow(), accumulator.sums());
  }

  public NormalEquations normalEquations() {
    return NormalEquations.of(basis, sketcher, statistics());
  }
}
