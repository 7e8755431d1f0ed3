package dev.whittle.space;

import dev.whittle.BadInputException;
import org.jspecify.annotations.Nullable;

/** Gathers {@link Statistics} a block at a time. Not thread-safe: each task has its own. */
public final class StatisticsBuilder {
  private final Sketcher sketcher;
  private final Channels channels;
  private @Nullable Accumulator accumulator;

  public StatisticsBuilder(Sketcher sketcher) {
    this.sketcher = sketcher;
    this.channels = new Channels(sketcher.sharesUnit());
  }

  /** Folds in a block of rows. */
  public void add(Observations observations) {
    if (observations.count() > 0) {
      double[][] weighted = channels.add(observations);
      if (accumulator == null) {
        accumulator = sketcher.newAccumulator(weighted.length);
      }
      accumulator.add(observations.points(), weighted);
    }
  }

  /** A snapshot of the rows so far. */
  public Statistics build() {
    if (accumulator == null) {
      throw new BadInputException("There are no observations to fit.");
    }
    return new Statistics(channels.totals().orElseThrow(), accumulator.sums());
  }
}
