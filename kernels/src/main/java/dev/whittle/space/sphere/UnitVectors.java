package dev.whittle.space.sphere;

import dev.whittle.linalg.Exponential;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The sphere in three dimensions. The polar axis may be stretched, for zonal currents and winds.
 */
final class UnitVectors implements Embedding {
  private static final long serialVersionUID = 1L;

  /** Below this time the heat kernel's expansion is good to 1e-9; above it, the series is short. */
  private static final double SHORT_TIME = 1e-3;

  private static final int DEGREES = 200;

  @Override
  public List<Coordinate> coordinates() {
    return List.of(new Coordinate("", 2), new Coordinate("", 2), new Coordinate("north", 2));
  }

  @Override
  public Points embed(Points points) {
    double[] vectors = new double[3 * points.count()];
    for (int i = 0; i < points.count(); i++) {
      Sphere.check(points.get(i, 0), points.get(i, 1));
      // Wrapped first, so that 20 and 380 give the very same vector.
      double longitude =
          Math.toRadians(points.get(i, 0) - 360 * Math.floor(points.get(i, 0) / 360));
      double z = Math.sin(Math.toRadians(points.get(i, 1)));
      double radius = Math.sqrt((1 - z) * (1 + z));
      vectors[3 * i] = radius * Math.cos(longitude);
      vectors[3 * i + 1] = radius * Math.sin(longitude);
      vectors[3 * i + 2] = z;
    }
    return new Points(3, vectors);
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public void project(double[] points, int at) {
    double norm =
        Math.sqrt(
            points[at] * points[at]
                + points[at + 1] * points[at + 1]
                + points[at + 2] * points[at + 2]);
    for (int a = at; a < at + 3; a++) {
      points[a] /= norm;
    }
  }

  @Override
  public String describe(double fraction) {
    double km = 2 * fraction * Sphere.EARTH_RADIUS_KM;
    return km < 10 ? Math.round(1000 * km) + " m" : Math.round(km) + " km";
  }

  /** Each kernel is t Σ (2l + 1) exp(−l (l + 1) t) P_l. */
  @Override
  public Optional<HeatMixture> curvedHeat(double[] times, double[] weights) {
    double[] series = new double[DEGREES];
    double peak = 0;
    for (int i = 0; i < times.length; i++) {
      double t = times[i];
      if (t < SHORT_TIME) {
        peak += weights[i] * shortTimePeak(t);
      }
      for (int l = 0; l < DEGREES && t >= SHORT_TIME; l++) {
        series[l] += weights[i] * t * (2 * l + 1) * Math.exp(-l * (l + 1.0) * t);
      }
    }
    DoubleUnaryOperator drop =
        chord -> seriesDrop(series, chord) + shortTimeDrop(times, weights, chord);
    return Optional.of(new HeatMixture(peak + Arrays.stream(series).sum(), drop, 4));
  }

  /** Σ c_l (1 − P_l), by a recurrence on the differences that keeps small distances accurate. */
  private static double seriesDrop(double[] series, double squaredChord) {
    double drop = 0;
    double step = 0;
    double sum = 0;
    for (int l = 0; l + 1 < series.length; l++) {
      step = (l * step + (2 * l + 1) * squaredChord / 2 * (1 - drop)) / (l + 1);
      drop += step;
      sum += series[l + 1] * drop;
    }
    return sum;
  }

  private static double shortTimePeak(double t) {
    return 1 + t / 3 + t * t / 15;
  }

  /** For small t, the kernel is its peak times √(θ / sin θ) exp(−θ²/4t + tθ²/180). */
  private static double shortTimeDrop(double[] times, double[] weights, double squaredChord) {
    double angle = 2 * Math.asin(Math.min(0.9, Math.sqrt(squaredChord) / 2));
    double square = angle * angle;
    double focusing = square / 12 * (1 + square / 30 * (1 + 4 * square / 63));
    double sum = 0;
    for (int i = 0; i < times.length; i++) {
      double t = times[i];
      if (t < SHORT_TIME) {
        sum -=
            weights[i]
                * shortTimePeak(t)
                * Exponential.lessOne(focusing + square * (t / 180 - 0.25 / t));
      }
    }
    return sum;
  }
}
