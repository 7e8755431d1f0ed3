package dev.whittle.table;

import java.util.Arrays;

/** A box of longitudes and latitudes. Across the date line, east runs on past 180. */
public record Extent(double west, double east, double south, double north) {
  /** The whole Earth. */
  public static final Extent GLOBE = new Extent(-180, 180, -90, 90);

  /** The box with these edges, checked. An east edge below the west one crosses the date line. */
  public static Extent between(double west, double east, double south, double north) {
    Grid.over(west, east, south, north, 1);
    return new Extent(west, east > west ? east : east + 360, south, north);
  }

  /** The cells of one size that cover the box. */
  public Grid grid(double step) {
    return Grid.over(west, east, south, north, step);
  }

  /** The box with a margin in degrees, as far as the globe has room for it. */
  public Extent widened(double margin) {
    double sideways = Math.min(margin, (360 - (east - west)) / 2 - 1e-9);
    return new Extent(
        west - sideways,
        east + sideways,
        Math.max(-90, south - margin),
        Math.min(90, north + margin));
  }

  /** The smallest box around some points, with a margin. */
  public static Extent around(double[] longitudes, double[] latitudes) {
    double[] sorted =
        Arrays.stream(longitudes).map(lon -> Math.IEEEremainder(lon, 360)).sorted().toArray();
    // The box is what the widest gap between longitudes leaves.
    double west = sorted[0];
    double east = sorted[sorted.length - 1];
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i - 1] + 360 - sorted[i] < east - west) {
        west = sorted[i];
        east = sorted[i - 1] + 360;
      }
    }
    double south = Arrays.stream(latitudes).min().orElseThrow();
    double north = Arrays.stream(latitudes).max().orElseThrow();
    double margin = Math.max(1e-4, 0.02 * Math.max(east - west, north - south));
    return new Extent(west, east, south, north).widened(margin);
  }

  /** Its size in square degrees of longitude and latitude. */
  public double area() {
    return (east - west) * (north - south);
  }

  /** The smallest box around this one and another. */
  public Extent and(Extent other) {
    double turn = 360 * Math.rint((west + east - other.west - other.east) / 720);
    double from = Math.min(west, other.west + turn);
    return new Extent(
        from,
        Math.min(from + 360, Math.max(east, other.east + turn)),
        Math.min(south, other.south),
        Math.max(north, other.north));
  }

  public boolean isGlobal() {
    return east - west > 300 && north - south > 100;
  }
}
