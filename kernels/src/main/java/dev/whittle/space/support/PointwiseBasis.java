package dev.whittle.space.support;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Basis;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import java.util.Optional;

/** A basis that checks and evaluates one point at a time. */
public abstract class PointwiseBasis implements Basis {
  private static final long serialVersionUID = 1L;

  private final Space space;
  private final Spectrum spectrum;
  private final int[] levels;

  /** A basis with every eigenfunction of each level. */
  protected PointwiseBasis(Space space, Spectrum spectrum) {
    this(space, spectrum, Spectra.levelOfEachFunction(spectrum));
  }

  protected PointwiseBasis(Space space, Spectrum spectrum, int[] levels) {
    this.space = space;
    this.spectrum = spectrum;
    this.levels = levels;
  }

  /** Overwrites the values with those of the functions at point i, which is in the space. */
  protected abstract void evaluate(Points points, int i, double[] values);

  @Override
  public final int size() {
    return levels.length;
  }

  @Override
  public final Spectrum spectrum() {
    return spectrum;
  }

  @Override
  public final int[] levels() {
    return levels.clone();
  }

  @Override
  public final Matrix features(Points points) {
    space.check(points);
    double[] entries = new double[Math.multiplyExact(size(), points.count())];
    double[] values = new double[size()];
    for (int i = 0; i < points.count(); i++) {
      evaluate(points, i, values);
      System.arraycopy(values, 0, entries, i * values.length, values.length);
    }
    return Matrix.view(entries, 0, size(), points.count());
  }

  /** Whole levels of eigenfunctions, unless a subclass says otherwise. */
  @Override
  public Truncation truncation() {
    return new Truncation(Truncation.Features.EIGEN, spectrum.levels() - 1, size(), 0);
  }

  /** The {@link #constant} of a basis whose first function is 1. */
  protected final Optional<double[]> firstFunction() {
    double[] coefficients = new double[size()];
    coefficients[0] = 1;
    return Optional.of(coefficients);
  }
}
