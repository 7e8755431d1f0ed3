package dev.whittle.space;

import java.io.Serializable;

/**
 * Levels of a Laplacian: eigenvalues in increasing order, and how many eigenfunctions each has.
 * Multiplicities are logarithms, because on some spaces they pass the largest double.
 *
 * @param dimension the d of the Matérn exponent ν + d/2
 */
public record Spectrum(int dimension, double[] eigenvalues, double[] logMultiplicities)
    implements Serializable {
  /** A spectrum with one eigenfunction in each level. */
  public static Spectrum simple(int dimension, double... eigenvalues) {
    return new Spectrum(dimension, eigenvalues, new double[eigenvalues.length]);
  }

  public int levels() {
    return eigenvalues.length;
  }
}
