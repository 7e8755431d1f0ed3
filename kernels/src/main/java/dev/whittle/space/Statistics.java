package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/** All that inference needs from a set of rows: what tasks send back, and what a model stores. */
public record Statistics(Totals totals, Sums sums) implements Serializable {
  /** The statistics of both sets of rows. Both must come from the same sketcher. */
  public Statistics plus(Statistics other) {
    Totals merged = totals.plus(other.totals);
    double[] quadratic = sums.quadratic().clone();
    addScaled(quadratic, 1, other.sums.quadratic());
    double[][] linear = new double[totals.channels()][];
    for (int c = 0; c < linear.length; c++) {
      linear[c] = sums.linear()[c].clone();
      addScaled(linear[c], 1, other.sums.linear()[c]);
      addScaled(linear[c], other.totals.shifts()[c] - totals.shifts()[c], other.sums.linear()[0]);
    }
    return new Statistics(merged, new Sums(quadratic, linear));
  }

  private static void addScaled(double[] target, double scale, double[] source) {
    if (source.length != target.length) {
      throw new BadInputException("Sketches of different bases cannot be merged.");
    }
    for (int i = 0; i < target.length; i++) {
      target[i] += scale * source[i];
    }
  }

  /** Writes the statistics for {@link #restore}. */
  public void store(NamedArrays arrays) {
    arrays.put("sketch.counts", totals.rows(), totals.sumLogWeights(), totals.sumInverseWeights());
    arrays.put("sketch.shifts", totals.shifts());
    arrays.put("sketch.moments", totals.moments().toArray());
    arrays.put("sketch.quadratic", sums.quadratic());
    for (int c = 0; c < totals.channels(); c++) {
      arrays.put("sketch.linear." + c, sums.linear()[c]);
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Statistics restore(NamedArrays arrays) {
    double[] counts = arrays.get("sketch.counts");
    double[] shifts = arrays.get("sketch.shifts");
    Matrix moments = arrays.matrix("sketch.moments", shifts.length);
    double[][] linear = new double[shifts.length][];
    Arrays.setAll(linear, c -> arrays.get("sketch.linear." + c));
    return new Statistics(
        new Totals(counts[0], counts[1], counts[2], shifts, moments),
        new Sums(arrays.get("sketch.quadratic"), linear));
  }
}
