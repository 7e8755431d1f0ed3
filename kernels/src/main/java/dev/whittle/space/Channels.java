package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.small.Loops;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns blocks of observations into weighted channels, and keeps their {@link Totals}. */
public final class Channels {
  private final boolean shifting;
  private @Nullable Totals totals;

  /** Channels that have a typical value taken off, or that are left as they are. */
  public Channels(boolean shifting) {
    this.shifting = shifting;
  }

  /** Counts a block, and returns w · z for each channel z. The first block fixes the shifts. */
  public double[][] add(Observations block) {
    int channels = block.covariates().length + 2;
    if (totals != null && totals.channels() != channels) {
      throw new BadInputException("Every block of observations needs the same covariates.");
    }
    double[] weights = block.weights();
    double[] ones = DoubleArrays.filled(block.count(), 1);
    double[] shifts = totals == null ? new double[channels] : totals.shifts();
    double[][] shifted = new double[channels][];
    double[][] weighted = new double[channels][];
    shifted[0] = ones;
    for (int c = 1; c < channels; c++) {
      double[] raw = c == channels - 1 ? block.values() : block.covariates()[c - 1];
      if (totals == null && shifting) {
        shifts[c] = median(raw);
      }
      shifted[c] = minus(raw, shifts[c]);
    }
    Arrays.setAll(weighted, c -> weights == null ? shifted[c] : times(shifted[c], weights));

    Matrix moments = Matrix.zeros(channels, channels);
    for (int c = 0; c < channels; c++) {
      for (int d = 0; d <= c; d++) {
        moments.set(c, d, Loops.FASTEST.dot(weighted[c], shifted[d], block.count()));
        moments.set(d, c, moments.get(c, d));
      }
    }
    double sumLog = weights == null ? 0 : Arrays.stream(weights).map(Math::log).sum();
    double sumInverse =
        weights == null ? block.count() : Arrays.stream(weights).map(w -> 1 / w).sum();
    if (!Double.isFinite(sumLog + Arrays.stream(moments.toArray()).sum())) {
      throw new BadInputException(
          "Values must be finite and under 1e150 in size, and weights finite and positive.");
    }
    Totals added = new Totals(block.count(), sumLog, sumInverse, shifts, moments);
    totals = totals == null ? added : totals.plus(added);
    return weighted;
  }

  /** The totals so far, unless no block has come. */
  public Optional<Totals> totals() {
    return Optional.ofNullable(totals);
  }

  /** One of the values themselves, so that constant data give a variance of exactly zero. */
  private static double median(double[] values) {
    double[] sorted = Arrays.copyOf(values, Math.min(values.length, 1001));
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  private static double[] minus(double[] values, double shift) {
    double[] result = new double[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[i] - shift;
    }
    return result;
  }

  private static double[] times(double[] values, double[] weights) {
    double[] result = new double[values.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[i] * weights[i];
    }
    return result;
  }
}
