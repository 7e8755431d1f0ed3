package dev.whittle.space.time;

import dev.whittle.space.Points;
import java.io.Serializable;

/** The interval of time that observations cover, in any unit. */
public record Period(double start, double end) implements Serializable {
  /** Its length, or 1 for an instant. */
  public double length() {
    return end > start ? end - start : 1;
  }

  /** Points without their time. */
  static Points places(Points points) {
    int width = points.dimension() - 1;
    double[] places = new double[points.count() * width];
    for (int i = 0; i < points.count(); i++) {
      System.arraycopy(points.coordinates(), i * (width + 1), places, i * width, width);
    }
    return new Points(width, places);
  }

  /** The time of a point since the start. */
  double elapsed(Points points, int point) {
    return points.get(point, points.dimension() - 1) - start;
  }
}
