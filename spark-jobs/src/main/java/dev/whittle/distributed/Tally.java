package dev.whittle.distributed;

import dev.whittle.Progress;
import java.io.Serializable;
import java.util.Set;

/** How many rows were used, how many were left out and why, and the extremes of the values. */
public record Tally(long used, long missing, long invalid, double smallest, double largest)
    implements Serializable {
  private static final Set<Double> USUAL_FILLS =
      Set.of(
          -99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0, -32767.0,
          -32768.0, -327.68, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0, 32767.0, 65535.0);

  /** The tally of both sets of rows. */
  public Tally plus(Tally other) {
    return new Tally(
        used + other.used,
        missing + other.missing,
        invalid + other.invalid,
        Math.min(smallest, other.smallest),
        Math.max(largest, other.largest));
  }

  /** Tells the user what was left out, and of a fill value that was not. */
  public void report(Progress progress) {
    reportSkipped(missing, invalid, "Skipped", progress);
    for (double extreme : new double[] {smallest, largest}) {
      if (USUAL_FILLS.stream().anyMatch(fill -> fill.floatValue() == (float) extreme)) {
        progress.warn(
            "The values include %1$s, which looks like a fill value but was used as data. If it"
                + " means missing, add --fill %1$s.",
            Layout.show(Double.parseDouble(Float.toString((float) extreme))));
      }
    }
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
