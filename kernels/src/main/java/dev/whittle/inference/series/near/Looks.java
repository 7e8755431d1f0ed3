package dev.whittle.inference.series.near;

import dev.whittle.inference.series.Moment;
import dev.whittle.inference.series.Part;
import dev.whittle.inference.series.Series;
import dev.whittle.inference.series.TimeKernel;

/**
 * Cells and targets in one patch, whose joint covariance is wanted. It is filled once, and then
 * only read.
 */
public final class Looks {
  private final int[] places;
  private final Moment[] moments;
  private final double[] amplitudes;
  private final double[] weights;

  /** Whether each look's moment differs from that of the one before. */
  private final boolean[] startsMoment;

  private final int[] cells;
  private int count;

  /** How many of the first looks are in the order of their moments. */
  private int rising;

  Looks(int capacity) {
    places = new int[capacity];
    moments = new Moment[capacity];
    amplitudes = new double[capacity];
    weights = new double[capacity];
    startsMoment = new boolean[capacity];
    cells = new int[capacity];
  }

  /**
   * Adds a cell, whose site has some place in the patch, with a weight that may be above its own.
   */
  Looks add(Series series, int cell, int place, double weight) {
    cells[count] = cell;
    return add(place, series.moment(cell), series.amplitudes()[cell], weight);
  }

  /** Adds the field itself, without noise. */
  Looks addTarget(int place, Moment moment) {
    return add(place, moment, 1, Double.POSITIVE_INFINITY);
  }

  private Looks add(int place, Moment moment, double amplitude, double weight) {
    places[count] = place;
    moments[count] = moment;
    amplitudes[count] = amplitude;
    startsMoment[count] = count == 0 || !moment.equals(moments[count - 1]);
    rising += rising == count && (count == 0 || moment.compareTo(moments[count - 1]) >= 0) ? 1 : 0;
    weights[count++] = weight;
    return this;
  }

  public int count() {
    return count;
  }

  /** The cell of a look that is no target. */
  public int cell(int look) {
    return cells[look];
  }

  public double weight(int look) {
    return weights[look];
  }

  /** A part's kernel in time for each pair i ≤ j, at i + j (j + 1) / 2. */
  public double[] inTime(Part part) {
    double[] pairs = new double[count * (count + 1) / 2];
    TimeKernel kernel = part.time();
    if (kernel instanceof TimeKernel.Passing) {
      // A Markov process: the correlation over any gap is the product of those over its pieces.
      for (int j = 0, start = 0; j < count; start += ++j) {
        double link =
            j == 0
                ? 0
                : kernel.between(moments[j - 1], moments[j]) * amplitudes[j] / amplitudes[j - 1];
        boolean ordered = j < rising;
        for (int i = 0; i < j; i++) {
          pairs[start + i] =
              ordered
                  ? link * pairs[start - j + i]
                  : kernel.between(moments[i], moments[j]) * amplitudes[i] * amplitudes[j];
        }
        pairs[start + j] = amplitudes[j] * amplitudes[j];
      }
      return pairs;
    }
    for (int j = 0, start = 0; j < count; start += ++j) {
      if (startsMoment[j]) {
        for (int i = 0; i < j; i++) {
          pairs[start + i] =
              startsMoment[i] ? kernel.between(moments[i], moments[j]) : pairs[start + i - 1];
        }
      } else {
        System.arraycopy(pairs, start - j, pairs, start, j);
      }
      pairs[start + j] = 1;
    }
    return pairs;
  }

  /** A part's covariance in space for the same pairs, from its field's among so many places. */
  public double[] inSpace(Part part, double[] block, int size) {
    double[] pairs = new double[count * (count + 1) / 2];
    double variance = part.variance();
    double own = part.own();
    for (int j = 0, start = 0; j < count; start += ++j) {
      int place = places[j];
      for (int i = 0; i <= j; i++) {
        pairs[start + i] =
            variance * block[place * size + places[i]] + (places[i] == place ? own : 0);
      }
    }
    return pairs;
  }
}
