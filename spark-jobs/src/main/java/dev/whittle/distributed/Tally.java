package dev.whittle.distributed;

import dev.whittle.Progress;
import dev.whittle.distributed.profile.Profile;
import java.io.Serializable;

/** How many rows were used, how many were left out and why, and what the used ones were like. */
public record Tally(long used, long missing, long invalid, Profile profile)
    implements Serializable {
  /** The tally of both sets of rows. This one is spent. */
  public Tally plus(Tally other) {
    return new Tally(
        used + other.used,
        missing + other.missing,
        invalid + other.invalid,
        profile.absorb(other.profile));
  }

  /** Tells the user what was left out. */
  public void report(Progress progress) {
    reportSkipped(missing, invalid, "Skipped", progress);
  }

  static void reportSkipped(long missing, long invalid, String action, Progress progress) {
    if (missing > 0) {
      progress.warn("%s %,d row(s) with a missing value.", action, missing);
    }
    if (invalid > 0) {
      progress.warn("%s %,d invalid row(s).", action, invalid);
    }
  }
}
