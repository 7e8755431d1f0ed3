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
 * @param factors kernels with a ν and κ of their own, which multiply the main one
 * @param summands sets of levels with a ν, κ and variance of their own. The main kernel has the
 *     rest.
 */
public record Spectrum(
    int dimension,
    double[] eigenvalues,
    double[] logMultiplicities,
    List<Axis> axes,
    List<Factor> factors,
    List<Summand> summands)
    implements Serializable {
  /** One such factor, with its eigenvalue in each level. */
  public record Axis(String name, double[] eigenvalues) implements Serializable {}

  /** A factor of a product of kernels, with its eigenvalue in each level. */
  public record Factor(String name, int dimension, double[] eigenvalues) implements Serializable {}

  /** A term of a sum of kernels, and for each level whether it belongs to that term. */
  public record Summand(String name, boolean[] owns) implements Serializable {}

  /** Axes stretch the main kernel alone, so they cannot be combined with summands. */
  public Spectrum {
    if (!axes.isEmpty() && !summands.isEmpty()) {
      throw new IllegalArgumentException("A spectrum cannot have both axes and summands");
    }
  }

  /** The spectrum of a space with one smoothness and one variance. */
  public Spectrum(
      int dimension, double[] eigenvalues, double[] logMultiplicities, List<Axis> axes) {
    this(dimension, eigenvalues, logMultiplicities, axes, List.of(), List.of());
  }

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

  /** Whether one ν, one κ and one variance govern every level. */
  public boolean isPlain() {
    return axes.isEmpty() && factors.isEmpty() && summands.isEmpty();
  }

  /** The same levels, split between the main kernel and some summands. */
  public Spectrum withSummands(List<Summand> terms) {
    return new Spectrum(dimension, eigenvalues, logMultiplicities, axes, factors, terms);
  }
}
