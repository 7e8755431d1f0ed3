package dev.whittle.graph;

import java.util.Arrays;

/** Distances along roads, on a sphere of the Earth's mean radius. */
public final class Earth {
  public static final double RADIUS_METRES = 6_371_008.8;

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
  public static double metres(double squaredChord) {
    return 2 * RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(squaredChord) / 2));
  }

  /** The lon and lat half-way along a polyline. */
  public static double[] midpoint(double[] points) {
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

  /** A polyline from its other end. */
  public static double[] reversed(double[] points) {
    double[] reversed = new double[points.length];
    Arrays.setAll(reversed, at -> points[points.length - 2 - at / 2 * 2 + at % 2]);
    return reversed;
  }

  /**
   * The degrees east of north in which a polyline sets out, over its first few metres. NaN if it
   * has no length.
   */
  public static double bearing(double[] points) {
    int at = 2;
    while (at + 2 < points.length
        && length(points[0], points[1], points[at], points[at + 1]) < 10) {
      at += 2;
    }
    if (at >= points.length || (points[at] == points[0] && points[at + 1] == points[1])) {
      return Double.NaN;
    }
    // Stored models depend on this, so it must be the same on every machine.
    return Math.toDegrees(
        StrictMath.atan2(
            wrap(points[at] - points[0]) * StrictMath.cos(Math.toRadians(points[1])),
            points[at + 1] - points[1]));
  }

  /** The angle between two bearings, from 0 to 180 degrees. */
  public static double turn(double from, double to) {
    return Math.abs(Math.IEEEremainder(to - from, 360));
  }

  public static double wrap(double lon) {
    return Math.abs(lon) <= 180 ? lon : Math.IEEEremainder(lon, 360);
  }

  /** Writes the unit vector of a position at an offset. */
  public static void toVector(double lon, double lat, double[] out, int at) {
    double ring = Math.cos(Math.toRadians(lat));
    out[at] = ring * Math.cos(Math.toRadians(lon));
    out[at + 1] = ring * Math.sin(Math.toRadians(lon));
    out[at + 2] = Math.sin(Math.toRadians(lat));
  }
}
