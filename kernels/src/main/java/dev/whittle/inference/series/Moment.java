package dev.whittle.inference.series;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * When a place is looked at. A point of the model is its place's coordinates, followed by these
 * three.
 *
 * @param run the replicate, which has passing parts of its own
 * @param time what the passing parts follow
 * @param clock what the cycles follow: the same time, in its local zone
 */
public record Moment(double run, double time, double clock)
    implements Comparable<Moment>, Serializable {
  public static final int COORDINATES = 3;

  /** The run of the cells that stand for a model's old history. It comes before any other. */
  public static final double ARCHIVE = -Double.MAX_VALUE;

  public static Moment of(Points points, int point) {
    int first = points.dimension() - COORDINATES;
    // Adding zero turns −0 into 0.
    return new Moment(
        points.get(point, first) + 0.0,
        points.get(point, first + 1) + 0.0,
        points.get(point, first + 2) + 0.0);
  }

  /** Points without their moments. */
  public static Points places(Points points) {
    return coordinates(points, 0, points.dimension() - COORDINATES);
  }

  /** Points without their places. */
  public static Points alone(Points points) {
    return coordinates(points, points.dimension() - COORDINATES, COORDINATES);
  }

  private static Points coordinates(Points points, int first, int count) {
    double[] kept = new double[points.count() * count];
    Arrays.setAll(kept, k -> points.get(k / count, first + k % count));
    return new Points(count, kept);
  }

  /** The time between two moments, which is infinite between runs. */
  public double apart(Moment other) {
    return run == other.run ? Math.abs(time - other.time) : Double.POSITIVE_INFINITY;
  }

  /** The share of a cycle that has passed, from 0 up to 1. */
  public double phase(double period) {
    return clock / period - Math.floor(clock / period);
  }

  @Override
  public int compareTo(Moment other) {
    return run != other.run
        ? Double.compare(run, other.run)
        : time != other.time
            ? Double.compare(time, other.time)
            : Double.compare(clock, other.clock);
  }
}
