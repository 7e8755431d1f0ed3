package dev.whittle.inference.vecchia;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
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
public record Conditionals(int[] starts, int[] parents, float[] weights, double[] variances)
    implements Serializable {

  public static final Conditionals NONE =
      new Conditionals(new int[1], new int[0], new float[0], new double[0]);

  public int count() {
    return variances.length;
  }

  /** Node i's value less what its parents predict. */
  public double innovation(int i, double[] x) {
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
  public void addPrecisionTimes(int first, double[] x, double[] into) {
    for (int i = first; i < count(); i++) {
      scatter(i, innovation(i, x) / variances[i], into);
    }
  }

  /**
   * Multiplies a vector in place by the covariance of the nodes from one on, given those before.
   * The entries of those before become zero.
   */
  public void timesCovariance(int first, double[] x) {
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
  public Conditionals pruned(double[] sds, double share) {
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
  public void store(NamedArrays arrays) {
    arrays.putInts("starts", starts);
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

  public static Conditionals restore(NamedArrays arrays) {
    double[] entries = arrays.get("entries");
    int[] parents = new int[entries.length];
    float[] weights = new float[entries.length];
    for (int e = 0; e < entries.length; e++) {
      long bits = Double.doubleToRawLongBits(entries[e]);
      parents[e] = (int) (bits >> 32);
      weights[e] = Float.intBitsToFloat((int) bits);
    }
    return new Conditionals(arrays.ints("starts"), parents, weights, arrays.get("variances"));
  }

  /** Gathers regressions a node at a time. */
  public static final class Builder {
    private final IntStream.Builder starts = IntStream.builder().add(0);
    private final DoubleStream.Builder variances = DoubleStream.builder();
    private int[] parents = {};
    private float[] weights = {};
    private int size;

    /** Adds a node that has so many parents. */
    public void add(
        int count, IntUnaryOperator parent, IntToDoubleFunction weight, double variance) {
      if (Math.addExact(size, count) > parents.length) {
        parents = Arrays.copyOf(parents, size + Math.max(count, size / 2));
        weights = Arrays.copyOf(weights, parents.length);
      }
      for (int j = 0; j < count; j++, size++) {
        parents[size] = parent.applyAsInt(j);
        weights[size] = (float) weight.applyAsDouble(j);
      }
      starts.add(size);
      variances.add(variance);
    }

    public Conditionals build() {
      return new Conditionals(
          starts.build().toArray(),
          Arrays.copyOf(parents, size),
          Arrays.copyOf(weights, size),
          variances.build().toArray());
    }
  }
}
