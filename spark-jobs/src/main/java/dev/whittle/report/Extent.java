package dev.whittle.report;

import java.util.Arrays;

/** A box of longitudes and latitudes. Across the date line, east runs on past 180. */
public record Extent(double west, double east, double south, double north) {
  /** The smallest box around some points, with a margin. */
  static Extent around(double[] longitudes, double[] latitudes) {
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
    return new Extent(
        west - margin, east + margin, Math.max(-90, south - margin), Math.min(90, north + margin));
  }

  boolean isGlobal() {
    return east - west > 300 && north - south > 100;
  }
}
