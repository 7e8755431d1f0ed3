package dev.whittle.space.tangent;

import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.circle.Azimuth;
import dev.whittle.space.hypersphere.Ladder;
import dev.whittle.space.sphere.Gegenbauer;
import dev.whittle.space.support.PointwiseBasis;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Derivatives of the harmonics p(z) (x + iy)^m, which as polynomials are smooth at the poles. */
final class VectorHarmonics extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  private final int degree;

  VectorHarmonics(int degree) {
    super(new TangentSphere(), TangentSphere.spectrum(degree));
    this.degree = degree;
  }

  @Override
  protected void evaluate(Points points, int i, double[] values) {
    Heading heading = Heading.of(points, i);
    double[] waves = new double[2 * degree + 1];
    Azimuth.fill(heading.place().getX(), heading.place().getY(), degree, waves);
    for (int part = 0; part < 2; part++) {
      Vector3D v = heading.direction(part);
      for (int wave = 0; wave < waves.length; wave++) {
        climb(
            wave,
            waves[wave],
            slope(waves, wave, v),
            heading.place().getZ(),
            v.getZ(),
            part,
            values);
      }
    }
  }

  /** The derivative of (x + iy)^m along v is m (x + iy)^(m − 1) (v_x + i v_y). */
  private static double slope(double[] waves, int wave, Vector3D v) {
    int m = (wave + 1) / 2;
    double real = m < 2 ? Math.sqrt(2) : waves[2 * m - 3];
    double imaginary = m < 2 ? 0 : waves[2 * m - 2];
    return m
        * (wave % 2 == 1
            ? real * v.getX() - imaginary * v.getY()
            : real * v.getY() + imaginary * v.getX());
  }

  /** Runs the recurrence in degree on a harmonic and on its derivative together. */
  private void climb(
      int wave, double value, double slope, double z, double rise, int part, double[] values) {
    int m = (wave + 1) / 2;
    double start = Ladder.start(2, m);
    double current = start * value;
    double currentSlope = start * slope;
    double previous = 0;
    double previousSlope = 0;
    double below = 0;
    for (int l = m; l <= degree; l++) {
      if (l > 0) {
        values[2 * (l * l - 1) + part * (2 * l + 1) + wave] =
            currentSlope * Math.sqrt(2.0 / (l * (l + 1)));
      }
      double above = Ladder.rung(2, m, l - m + 1);
      double next = (z * current - below * previous) / above;
      double nextSlope = (rise * current + z * currentSlope - below * previousSlope) / above;
      previous = current;
      previousSlope = currentSlope;
      current = next;
      currentSlope = nextSlope;
      below = above;
    }
  }

  @Override
  public Truncation truncation() {
    return new Truncation(Truncation.Features.EIGEN, degree, size(), 0);
  }

  @Override
  public Spectrum omitted() {
    return TangentSphere.doubled(Gegenbauer.tail(2, degree + 1));
  }

  @Override
  public String description() {
    return "divergence-free and curl-free vector harmonics to degree " + degree;
  }
}
