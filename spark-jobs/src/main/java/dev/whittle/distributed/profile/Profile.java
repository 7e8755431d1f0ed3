package dev.whittle.distributed.profile;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What a pass sees of its rows on the way: the extremes of each coordinate, the outermost values,
 * and a sample of all values. Not thread-safe.
 */
public final class Profile implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The distinct values that are kept at each end. */
  private static final int OUTERMOST = 12;

  private static final int SAMPLE = 4096;

  private final double[] least;
  private final double[] most;

  /** With the exact count of each. */
  private final TreeMap<Double, Long> lowest = new TreeMap<>();

  private final TreeMap<Double, Long> highest = new TreeMap<>(Collections.reverseOrder());
  private final Random random = new Random(0);
  private double[] sample = new double[0];

  /** The rows for which each value in the sample stands. */
  private int stride = 1;

  public Profile(int coordinates) {
    least = new double[coordinates];
    most = new double[coordinates];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
  }

  /** Takes a block with an array for each number of a row, the value last. */
  public void add(double[][] block, int count) {
    for (int k = 0; k < least.length; k++) {
      widen(k, block[k], count);
    }
    double[] values = block[block.length - 1];
    double low = edge(lowest, Double.POSITIVE_INFINITY);
    double high = edge(highest, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < count; i++) {
      if (values[i] <= low) {
        offer(lowest, values[i], 1);
        low = edge(lowest, low);
      }
      if (values[i] >= high) {
        offer(highest, values[i], 1);
        high = edge(highest, high);
      }
    }
    join(thinned(values, count, stride));
  }

  private void widen(int k, double[] column, int count) {
    double low = least[k];
    double high = most[k];
    for (int i = 0; i < count; i++) {
      if (column[i] < low) {
        low = column[i];
      }
      if (column[i] > high) {
        high = column[i];
      }
    }
    least[k] = low;
    most[k] = high;
  }

  private static double edge(NavigableMap<Double, Long> end, double open) {
    return end.size() < OUTERMOST ? open : end.lastKey();
  }

  private static void offer(NavigableMap<Double, Long> end, double value, long count) {
    end.merge(value + 0.0, count, Long::sum);
    if (end.size() > OUTERMOST) {
      end.pollLastEntry();
    }
  }

  /** One value at random from each run of so many. */
  private double[] thinned(double[] values, int count, int run) {
    return IntStream.iterate(0, start -> start < count, start -> start + run)
        .map(start -> start + random.nextInt(run))
        .filter(i -> i < count)
        .mapToDouble(i -> values[i] + 0.0)
        .toArray();
  }

  private void join(double[] more) {
    sample = ArrayUtils.addAll(sample, more);
    while (sample.length > SAMPLE) {
      thinTo(2 * stride);
    }
  }

  private void thinTo(int wider) {
    sample = thinned(sample, sample.length, wider / stride);
    stride = wider;
  }

  /** Takes in the rows of another, and returns itself. */
  public Profile absorb(Profile other) {
    Arrays.setAll(least, k -> Math.min(least[k], other.least[k]));
    Arrays.setAll(most, k -> Math.max(most[k], other.most[k]));
    other.lowest.forEach((value, count) -> offer(lowest, value, count));
    other.highest.forEach((value, count) -> offer(highest, value, count));
    thinTo(Math.max(stride, other.stride));
    join(thinned(other.sample, other.sample.length, stride / other.stride));
    return this;
  }

  public double least(int coordinate) {
    return least[coordinate];
  }

  public double most(int coordinate) {
    return most[coordinate];
  }

  /** The smallest distinct values, rising, with their counts. */
  public NavigableMap<Double, Long> lowest() {
    return Collections.unmodifiableNavigableMap(lowest);
  }

  /** The largest, falling. */
  public NavigableMap<Double, Long> highest() {
    return Collections.unmodifiableNavigableMap(highest);
  }

  double[] sample() {
    return sample.clone();
  }
}
