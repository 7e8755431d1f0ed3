package dev.whittle.space.raster;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A field at the crossings of some meridians and parallels, and bilinear between them. Beyond its
 * edges it keeps its value at the edge. Arrays run east along each parallel in turn, from the
 * south, and are not copied.
 *
 * @param lons rising degrees, less than a whole turn apart
 * @param lats rising degrees
 * @param variances that of each value's error
 */
public record Raster(double[] lons, double[] lats, double[] values, double[] variances)
    implements Serializable {
  /** Some way from the last known value, nothing is known but the field's spread. */
  private static final double FORGOTTEN_DEGREES = 10;

  /**
   * A raster whose missing values, which are NaN, are filled in place from their neighbours, ring
   * by ring. Their variance grows with their distance from the known ones.
   */
  public static Raster filled(double[] lons, double[] lats, double[] values) {
    Raster raster = new Raster(lons, lats, values, new double[values.length]);
    double spread = raster.spread();
    double step = (lats[lats.length - 1] - lats[0]) / Math.max(1, lats.length - 1);
    int[] ring =
        IntStream.range(0, values.length).filter(cell -> !Double.isNaN(values[cell])).toArray();
    for (int depth = 1; ring.length > 0; depth++) {
      ring =
          Arrays.stream(ring)
              .flatMap(raster::around)
              .filter(cell -> Double.isNaN(values[cell]))
              .distinct()
              .toArray();
      double[] means =
          Arrays.stream(ring)
              .mapToDouble(
                  cell ->
                      raster
                          .around(cell)
                          .mapToDouble(other -> values[other])
                          .filter(Double::isFinite)
                          .average()
                          .orElseThrow())
              .toArray();
      for (int k = 0; k < ring.length; k++) {
        values[ring[k]] = means[k];
        raster.variances[ring[k]] = spread * forgotten(depth * step);
      }
    }
    return raster;
  }

  /** The share of the field's variance that is unknown so many degrees from its last value. */
  static double forgotten(double degrees) {
    return Math.pow(Math.expm1(-degrees / FORGOTTEN_DEGREES), 2);
  }

  private IntStream around(int cell) {
    int width = lons.length;
    int column = cell % width;
    int west = column > 0 ? cell - 1 : wraps() ? cell + width - 1 : -1;
    int east = column < width - 1 ? cell + 1 : wraps() ? cell - width + 1 : -1;
    return IntStream.of(west, east, cell - width, cell + width)
        .filter(other -> other >= 0 && other < values.length);
  }

  /** Whether its last meridian is next to its first. */
  private boolean wraps() {
    double span = lons[lons.length - 1] - lons[0];
    return 360 - span < 1.5 * span / Math.max(1, lons.length - 1);
  }

  /** The variance of the values that are known. */
  double spread() {
    double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
    return Arrays.stream(values)
        .filter(Double::isFinite)
        .map(value -> (value - mean) * (value - mean))
        .average()
        .orElse(0);
  }

  /** A longitude, within half a turn of the middle of the raster. */
  private double near(double lon) {
    double middle = (lons[0] + lons[lons.length - 1]) / 2;
    return lon - 360 * Math.rint((lon - middle) / 360);
  }

  /** About how many degrees a place lies beyond the edges. */
  double beyond(double lon, double lat) {
    double across = wraps() ? 0 : outside(lons, near(lon));
    return Math.hypot(across * Math.cos(Math.toRadians(lat)), outside(lats, lat));
  }

  private static double outside(double[] axis, double at) {
    return Math.max(0, Math.max(axis[0] - at, at - axis[axis.length - 1]));
  }

  double value(double lon, double lat) {
    return interpolate(values, lon, lat);
  }

  double variance(double lon, double lat) {
    return interpolate(variances, lon, lat);
  }

  private double interpolate(double[] layer, double lon, double lat) {
    double east = near(lon);
    int last = lons.length - 1;
    boolean seam = wraps() && outside(lons, east) > 0;
    int left = seam ? last : below(lons, east);
    int right = seam ? 0 : Math.min(last, left + 1);
    double u =
        seam
            ? share(lons[last], lons[0] + 360, east < lons[0] ? east + 360 : east)
            : share(lons[left], lons[right], east);
    int south = below(lats, lat);
    int north = Math.min(lats.length - 1, south + 1);
    double v = share(lats[south], lats[north], lat);
    return (1 - v)
            * ((1 - u) * layer[south * lons.length + left] + u * layer[south * lons.length + right])
        + v
            * ((1 - u) * layer[north * lons.length + left]
                + u * layer[north * lons.length + right]);
  }

  private static int below(double[] axis, double at) {
    int found = Arrays.binarySearch(axis, at);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  private static double share(double from, double to, double at) {
    return to > from ? Math.max(0, Math.min(1, (at - from) / (to - from))) : 0;
  }

  /** The raster of scale · value + shift. */
  Raster converted(double scale, double shift) {
    return new Raster(
        lons,
        lats,
        Arrays.stream(values).map(value -> scale * value + shift).toArray(),
        Arrays.stream(variances).map(variance -> scale * scale * variance).toArray());
  }

  void store(NamedArrays arrays) {
    arrays.put("lons", lons);
    arrays.put("lats", lats);
    arrays.put("values", values);
    arrays.put("variances", variances);
  }

  static Raster restore(NamedArrays arrays) {
    return new Raster(
        arrays.get("lons"), arrays.get("lats"), arrays.get("values"), arrays.get("variances"));
  }
}
