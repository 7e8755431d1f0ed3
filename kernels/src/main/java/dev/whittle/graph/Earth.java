package dev.whittle.graph;

/** Distances along roads, on a sphere of the Earth's mean radius. */
public final class Earth {
  static final double RADIUS_METRES = 6_371_008.8;

  private Earth() {}

  /** The length in metres of a polyline given as lon, lat, lon, lat, ... in degrees. */
  public static double length(double... points) {
    double total = 0;
    for (int at = 2; at < points.length; at += 2) {
      total += step(points, at);
    }
    return total;
  }

  /** The haversine distance to the point at an index from the one before it. */
  private static double step(double[] points, int at) {
    double east = Math.sin(Math.toRadians(points[at] - points[at - 2]) / 2);
    double north = Math.sin(Math.toRadians(points[at + 1] - points[at - 1]) / 2);
    double cosines =
        Math.cos(Math.toRadians(points[at + 1])) * Math.cos(Math.toRadians(points[at - 1]));
    return metres(4 * (north * north + cosines * east * east));
  }

  /** The arc over a chord of the unit sphere. */
  static double metres(double squaredChord) {
    return 2 * RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(squaredChord) / 2));
  }

  /** The lon and lat half-way along a polyline. */
  static double[] midpoint(double[] points) {
    double left = length(points) / 2;
    int at = 2;
    for (; at < points.length - 2 && step(points, at) < left; at += 2) {
      left -= step(points, at);
    }
    double share = left > 0 ? Math.min(1, left / step(points, at)) : 0;
    return new double[] {
      wrap(points[at - 2] + share * wrap(points[at] - points[at - 2])),
      points[at - 1] + share * (points[at + 1] - points[at - 1])
    };
  }

  static double wrap(double lon) {
    return Math.abs(lon) <= 180 ? lon : Math.IEEEremainder(lon, 360);
  }

  /** Writes the unit vector of a position at an offset. */
  static void toVector(double lon, double lat, double[] out, int at) {
    double ring = Math.cos(Math.toRadians(lat));
    out[at] = ring * Math.cos(Math.toRadians(lon));
    out[at + 1] = ring * Math.sin(Math.toRadians(lon));
    out[at + 2] = Math.sin(Math.toRadians(lat));
  }
}
