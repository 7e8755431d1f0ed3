package dev.whittle.space.sphere;

import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import java.util.Locale;

/** The sphere's first degrees, summed by the addition theorem. */
final class Degrees implements Levels {
  private static final long serialVersionUID = 1L;

  private final Spectrum spectrum;

  Degrees(int count) {
    this.spectrum = Gegenbauer.spectrum(2, count);
  }

  /** Half the shortest wavelength of harmonics up to a degree, in words. */
  static String resolution(int degree) {
    if (degree == 0) {
      return "which can draw only a constant";
    }
    return String.format(
        Locale.ROOT,
        "which resolve detail down to about %,.0f km (%.2f°)",
        Math.PI * Sphere.EARTH_RADIUS_KM / degree,
        180.0 / degree);
  }

  @Override
  public Spectrum spectrum() {
    return spectrum;
  }

  @Override
  public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
    Sphere.check(x.get(i, 0), x.get(i, 1));
    Sphere.check(y.get(j, 0), y.get(j, 1));
    double a = Math.toRadians(x.get(i, 1));
    double b = Math.toRadians(y.get(j, 1));
    double apart = Math.toRadians(x.get(i, 0) - y.get(j, 0));
    double cosine = Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(apart);
    Gegenbauer.normalized(2, Math.max(-1, Math.min(1, cosine)), byLevel);
  }
}
