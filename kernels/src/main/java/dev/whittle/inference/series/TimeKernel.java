package dev.whittle.inference.series;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One part's correlation between two moments. */
public sealed interface TimeKernel extends Serializable {
  double between(Moment a, Moment b);

  /** The Matérn kernel of smoothness ½ within a run, and nothing between runs. */
  record Passing(double scale) implements TimeKernel {
    @Override
    public double between(Moment a, Moment b) {
      return over(a.apart(b));
    }

    public double over(double time) {
      return Math.exp(-time / scale);
    }
  }

  /** A kernel that is a finite sum of products of functions of the clock. */
  sealed interface Recurring extends TimeKernel {
    /** The number of functions. */
    int rank();

    /** The functions at a moment. */
    double[] features(Moment moment);
  }

  /** The same at all times. */
  record Lasting() implements Recurring {
    @Override
    public double between(Moment a, Moment b) {
      return 1;
    }

    @Override
    public int rank() {
      return 1;
    }

    @Override
    public double[] features(Moment moment) {
      return new double[] {1};
    }
  }

  /**
   * The Matérn kernel of smoothness 3/2 on a circle, without its constant. Harmonic h has a
   * variance in proportion to (3 + (2π h scale / period)²)⁻², less 1e-4 of the first's, for as long
   * as that is positive.
   *
   * @param sds that of each harmonic
   * @param table the correlation at evenly spaced phases, whose linear interpolant is a correlation
   *     too
   */
  record Cycle(double period, double scale, double[] sds, double[] table) implements Recurring {
    private static final double FLOOR = 1e-4;
    private static final int MOST_HARMONICS = 1000;
    private static final int PHASES = 1 << 14;
    private static final double[] COSINES =
        IntStream.range(0, PHASES).mapToDouble(k -> Math.cos(2 * Math.PI * k / PHASES)).toArray();

    public static Cycle of(double period, double scale) {
      IntToDoubleFunction density =
          h -> Math.pow(3 + Math.pow(2 * Math.PI * h * scale / period, 2), -2);
      double[] variances =
          IntStream.rangeClosed(1, MOST_HARMONICS)
              .mapToDouble(h -> density.applyAsDouble(h) / density.applyAsDouble(1) - FLOOR)
              .takeWhile(variance -> variance > 0)
              .toArray();
      double total = Arrays.stream(variances).sum();
      double[] table = new double[PHASES + 2];
      for (int h = 1; h <= variances.length; h++) {
        double share = variances[h - 1] / total;
        for (int k = 0; k < table.length; k++) {
          table[k] += share * COSINES[h * k & (PHASES - 1)];
        }
      }
      return new Cycle(
          period,
          scale,
          Arrays.stream(variances).map(variance -> Math.sqrt(variance / total)).toArray(),
          table);
    }

    @Override
    public double between(Moment a, Moment b) {
      double turns = (a.clock() - b.clock()) / period;
      double at = PHASES * Math.abs(turns - Math.rint(turns));
      int below = (int) at;
      return table[below] + (at - below) * (table[below + 1] - table[below]);
    }

    @Override
    public int rank() {
      return 2 * sds.length;
    }

    @Override
    public double[] features(Moment moment) {
      double angle = 2 * Math.PI * moment.phase(period);
      double turnCosine = Math.cos(angle);
      double turnSine = Math.sin(angle);
      double[] features = new double[rank()];
      double cosine = 1;
      double sine = 0;
      for (int h = 0; h < sds.length; h++) {
        double next = cosine * turnCosine - sine * turnSine;
        sine = sine * turnCosine + cosine * turnSine;
        cosine = next;
        features[2 * h] = sds[h] * cosine;
        features[2 * h + 1] = sds[h] * sine;
      }
      return features;
    }
  }
}
