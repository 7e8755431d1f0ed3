package dev.whittle.inference.series.solve;

import dev.whittle.inference.series.Moment;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A kernel in time as Ψ C Ψᵀ, where a row of Ψ has a moment's weights on some columns. A part's
 * covariance then acts on each column through its field in space alone, so the columns are cut into
 * chunks that are worked on apart. Thread-safe.
 */
sealed interface Columns extends Serializable permits RecurringColumns, PassingColumns {
  /** A moment's weights on a chunk's columns from one on. */
  record Row(int first, double[] weights) {
    /** Adds a multiple of the weights to the row of a table that begins at an index. */
    void addTo(double[] table, int start, double amount) {
      for (int k = 0, at = start + first; k < weights.length; k++) {
        table[at + k] += amount * weights[k];
      }
    }

    double times(double[] table, int start) {
      double even = 0;
      double odd = 0;
      int at = start + first;
      int k = 0;
      for (; k + 1 < weights.length; k += 2) {
        even += weights[k] * table[at + k];
        odd += weights[k + 1] * table[at + k + 1];
      }
      return even + odd + (k < weights.length ? weights[k] * table[at + k] : 0);
    }
  }

  int chunks();

  /** The number of a chunk's columns. */
  int width(int chunk);

  /** The first of the series's moments that has weights in a chunk. */
  int firstMoment(int chunk);

  /** The moment after the last such. */
  int endMoment(int chunk);

  /** The chunks in which any moment has weights. */
  IntStream chunksOf(Moment moment);

  Row row(int chunk, Moment moment);

  /**
   * C Ψᵀ times an amount for each cell, summed by site: a row of the chunk's columns for each site
   * in turn.
   */
  double[] loads(int chunk, double[] amounts);
}
