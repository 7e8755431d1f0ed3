package dev.whittle.space;

import java.io.Serializable;
import java.util.List;

/**
 * Levels of a Laplacian: eigenvalues in increasing order, and how many eigenfunctions each has.
 * Multiplicities are logarithms, because on some spaces they pass the largest double.
 *
 * @param dimension the d of the Matérn exponent ν + d/2
 * @param axes factors of a product space that have a length scale of their own. The eigenvalues
 *     leave theirs out, and then need not be in order.
 */
public record Spectrum(
    int dimension, double[] eigenvalues, double[] logMultiplicities, List<Axis> axes)
    implements Serializable {
  /** One such factor, with its eigenvalue in each level. */
  public record Axis(String name, double[] eigenvalues) implements Serializable {}

  /** The spectrum of a space with one length scale. */
  public Spectrum(int dimension, double[] eigenvalues, double[] logMultiplicities) {
    this(dimension, eigenvalues, logMultiplicities, List.of());
  }

  /** A spectrum with one eigenfunction in each level. */
  public static Spectrum simple(int dimension, double... eigenvalues) {
    return new Spectrum(dimension, eigenvalues, new double[eigenvalues.length]);
  }

  public int levels() {
    return eigenvalues.length;
  }
}
