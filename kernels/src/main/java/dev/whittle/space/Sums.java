package dev.whittle.space;

import java.io.Serializable;
import java.util.stream.Stream;

/**
 * What an {@link Accumulator} has gathered. The layout of each array is its sketcher's own, but all
 * are sums over rows: adding two entry by entry merges them.
 *
 * @param quadratic determines ΦᵀWΦ
 * @param linear determines ΦᵀWz, for each channel z
 */
public record Sums(double[] quadratic, double[][] linear) implements Serializable {
  /** Writes the sums for {@link #restore}. */
  public void store(NamedArrays arrays) {
    arrays.put("sketch.quadratic", quadratic);
    for (int c = 0; c < linear.length; c++) {
      arrays.put("sketch.linear." + c, linear[c]);
    }
  }

  /** Reads what {@link #store} wrote. */
  public static Sums restore(NamedArrays arrays) {
    return new Sums(
        arrays.get("sketch.quadratic"),
        Stream.iterate(0, c -> c + 1)
            .map(c -> "sketch.linear." + c)
            .takeWhile(arrays::has)
            .map(arrays::get)
            .toArray(double[][]::new));
  }
}
