package dev.whittle.inference.field;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A Gaussian field as a chain of regressions, each of a node on some nodes before it:
 *
 * <pre>x_i = Σ_j w_ij x_j + √v_i ε_i</pre>
 *
 * <p>Its precision is (I − W)ᵀ V⁻¹ (I − W). The weights are kept in single precision, because they
 * are most of a model's memory.
 *
 * @param starts where each node's entries begin, and lastly their number
 * @param parents the j of each entry
 */
record Conditionals(int[] starts, int[] parents, float[] weights, double[] variances)
    implements Serializable {

  int count() {
    return variances.length;
  }

  /** Node i's value less what its parents predict. */
  double innovation(int i, double[] x) {
    double sum = x[i];
    for (int e = starts[i]; e < starts[i + 1]; e++) {
      sum -= weights[e] * x[parents[e]];
    }
    return sum;
  }

  /** Adds an amount times row i of I − W to a vector. */
  void scatter(int i, double amount, double[] into) {
    into[i] += amount;
    for (int e = starts[i]; e < starts[i + 1]; e++) {
      into[parents[e]] -= amount * weights[e];
    }
  }

  /**
   * Adds to a vector the product with x of the precision of the nodes from one on, given those
   * before.
   */
  void addPrecisionTimes(int first, double[] x, double[] into) {
    for (int i = first; i < count(); i++) {
      scatter(i, innovation(i, x) / variances[i], into);
    }
  }

  /**
   * Multiplies a vector in place by the covariance of the nodes from one on, given those before.
   * The entries of those before become zero.
   */
  void timesCovariance(int first, double[] x) {
    for (int i = count() - 1; i >= first; i--) {
      double amount = x[i];
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        x[parents[e]] += amount * weights[e];
      }
    }
    Arrays.fill(x, 0, first, 0);
    for (int i = first; i < count(); i++) {
      double sum = x[i] * variances[i];
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        sum += weights[e] * x[parents[e]];
      }
      x[i] = sum;
    }
  }

  /**
   * A copy without the weights whose parent, with these rough sds, moves a node by less than a
   * share of its own innovation.
   */
  Conditionals pruned(double[] sds, double share) {
    int[] keptStarts = new int[starts.length];
    int[] keptParents = new int[starts[count()]];
    float[] keptWeights = new float[keptParents.length];
    int kept = 0;
    for (int i = 0; i < count(); i++) {
      double least = share * Math.sqrt(variances[i]);
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        if (Math.abs(weights[e]) * sds[parents[e]] > least) {
          keptParents[kept] = parents[e];
          keptWeights[kept++] = weights[e];
        }
      }
      keptStarts[i + 1] = kept;
    }
    return new Conditionals(
        keptStarts, Arrays.copyOf(keptParents, kept), Arrays.copyOf(keptWeights, kept), variances);
  }

  /**
   * Writes the numbers. Each entry takes one double, whose high bits are its parent and whose low
   * bits are its weight.
   */
  void store(NamedArrays arrays) {
    arrays.put("starts", Arrays.stream(starts).asDoubleStream().toArray());
    arrays.put("variances", variances);
    arrays.put(
        "entries",
        IntStream.range(0, starts[count()])
            .mapToDouble(
                e ->
                    Double.longBitsToDouble(
                        (long) parents[e] << 32
                            | Integer.toUnsignedLong(Float.floatToRawIntBits(weights[e]))))
            .toArray());
  }

  static Conditionals restore(NamedArrays arrays) {
    double[] entries = arrays.get("entries");
    int[] parents = new int[entries.length];
    float[] weights = new float[entries.length];
    for (int e = 0; e < entries.length; e++) {
      long bits = Double.doubleToRawLongBits(entries[e]);
      parents[e] = (int) (bits >> 32);
      weights[e] = Float.intBitsToFloat((int) bits);
    }
    return new Conditionals(
        Arrays.stream(arrays.get("starts")).mapToInt(start -> (int) start).toArray(),
        parents,
        weights,
        arrays.get("variances"));
  }
}
