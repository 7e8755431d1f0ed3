package dev.whittle.space.sphere;

/** Moves points from the land of a raster to the sea close by. */
final class NearestSea {
  private static final double REACH_KM = 50;

  /**
   * How far into a pixel of sea a point goes, in pixels. On the very edge, the corners of the coast
   * would hide most of the sea from it.
   */
  private static final double INSET = 0.25;

  private final LandRaster raster;
  private final Graticule pixels;

  /** In radians. */
  private final double reach;

  NearestSea(LandRaster raster, Graticule pixels) {
    this.raster = raster;
    this.pixels = pixels;
    reach = Math.max(REACH_KM / Sphere.EARTH_RADIUS_KM, (2 + INSET) * pixels.pixel());
  }

  /** Replaces a unit vector by that of the nearest sea, and tells whether any was within reach. */
  boolean move(double[] points, int at) {
    double x = points[at];
    double y = points[at + 1];
    double z = points[at + 2];
    double radius = Math.sqrt(x * x + y * y);
    double longitude = Math.atan2(y, x);
    double latitude = Math.atan2(z, radius);
    int home = pixels.column(x, y);
    // On either side of the date line, this puts the longitude beside its column's.
    longitude -= 2 * Math.PI * Math.rint((longitude - pixels.longitude(home)) / (2 * Math.PI));
    int rows = (int) Math.ceil(reach / pixels.pixel());
    int columns =
        Math.abs(latitude) + reach >= Math.PI / 2
            ? pixels.rows()
            : (int) Math.ceil(Math.asin(Math.sin(reach) / radius) / pixels.pixel());
    double best = Math.cos(Math.min(Math.PI, reach));
    boolean found = false;
    int lastRow = Math.min(pixels.rows() - 1, pixels.row(z) + rows);
    for (int row = Math.max(0, pixels.row(z) - rows); row <= lastRow; row++) {
      for (int direction = -1; direction <= 1; direction += 2) {
        int column = home;
        while (Math.abs(column - home) <= columns
            && raster.isLand(row, Math.floorMod(column, pixels.columns()))) {
          column += direction;
        }
        if (Math.abs(column - home) > columns) {
          continue;
        }
        double east =
            clamp(
                longitude, pixels.longitude(column + INSET), pixels.longitude(column + 1 - INSET));
        double along = radius * Math.cos(east - longitude);
        double north =
            clamp(
                Math.atan2(z, along),
                pixels.latitude(row + INSET),
                pixels.latitude(row + 1 - INSET));
        double cosine = along * Math.cos(north) + z * Math.sin(north);
        if (cosine > best) {
          best = cosine;
          found = true;
          points[at] = Math.cos(north) * Math.cos(east);
          points[at + 1] = Math.cos(north) * Math.sin(east);
          points[at + 2] = Math.sin(north);
        }
      }
    }
    return found;
  }

  private static double clamp(double value, double low, double high) {
    return Math.max(low, Math.min(high, value));
  }
}
