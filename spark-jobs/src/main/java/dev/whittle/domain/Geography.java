package dev.whittle.domain;

import dev.whittle.Progress;
import dev.whittle.catalog.Length;
import dev.whittle.space.sphere.Sphere;

/**
 * The ability of a domain whose points are any longitudes and latitudes on a globe of this radius.
 */
public record Geography(double radiusKm) {
  public static final Geography EARTH = new Geography(Sphere.EARTH_RADIUS_KM);

  /** A length in radians, which is what a plain number is taken for. */
  double radians(Length length, Progress progress) {
    if (length.unit() == Length.Unit.PLAIN && length.value() > 2 * Math.PI) {
      progress.warn(
          "--lengthscale %1$s is taken as radians, more than once around the globe. For kilometres,"
              + " write %1$skm.",
          length);
    }
    return length.unit() == Length.Unit.KM ? length.value() / radiusKm : length.value();
  }
}
