package dev.whittle.inference;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Carries a field that is known over a period to any time. Beyond the period, the field at each
 * place forgets its last value as fast as it did within the period, and falls back to its own
 * average and spread there. A point's last coordinate is its time.
 */
public record Outlook(double start, double end) implements Serializable {
  /** The period is looked at in this many even steps. */
  private static final int STEPS = 32;

  private static final double MOST_PERSISTENCE = 0.97;

  private double time(Points points, int point) {
    return points.get(point, points.dimension() - 1);
  }

  /** The points that lie beyond the period. */
  private int[] beyond(Points points) {
    return IntStream.range(0, points.count())
        .filter(i -> time(points, i) < start || time(points, i) > end)
        .toArray();
  }

  private static Points retimed(Points points, DoubleUnaryOperator time) {
    double[] moved = points.coordinates().clone();
    for (int at = points.dimension() - 1; at < moved.length; at += points.dimension()) {
      moved[at] = time.applyAsDouble(moved[at]);
    }
    return new Points(points.dimension(), moved);
  }

  /** The points, each at the nearest time of the period. */
  public Points within(Points points) {
    return retimed(points, time -> Math.max(start, Math.min(end, time)));
  }

  /** A function of points and their covariates, with a row for each point. */
  @FunctionalInterface
  public interface Values {
    Matrix at(Points points, double[][] covariates);
  }

  private List<Matrix> history(Values values, Points points, double[][] covariates, int[] chosen) {
    Points places = points.select(chosen);
    double[][] theirs =
        Arrays.stream(covariates)
            .map(all -> Arrays.stream(chosen).mapToDouble(i -> all[i]).toArray())
            .toArray(double[][]::new);
    return IntStream.rangeClosed(0, chosen.length == 0 ? -1 : STEPS)
        .mapToObj(
            k -> values.at(retimed(places, time -> start + (end - start) * k / STEPS), theirs))
        .toList();
  }

  /**
   * One series over the period, and the share of its last departure from its average that is left
   * at some time.
   */
  private record Past(double[] series, double average, double variance, double left) {}

  private Past past(List<Matrix> history, int row, int column, double time) {
    double[] series = history.stream().mapToDouble(values -> values.get(row, column)).toArray();
    double average = Arrays.stream(series).average().orElseThrow();
    double variance =
        Arrays.stream(series)
            .map(value -> (value - average) * (value - average))
            .average()
            .orElseThrow();
    double change =
        IntStream.range(0, STEPS)
            .mapToDouble(k -> Math.pow(series[k + 1] - series[k], 2) / 2)
            .average()
            .orElseThrow();
    double persistence =
        variance > 0 ? Math.max(0, Math.min(MOST_PERSISTENCE, 1 - change / variance)) : 0;
    double steps = stepsBeyond(time);
    // A smooth series loses its correlation with the square of the lag.
    return new Past(
        series, average, variance, Math.pow(persistence, Math.max(steps, steps * steps)));
  }

  private double stepsBeyond(double time) {
    return Math.max(start - time, time - end) * STEPS / (end - start);
  }

  /**
   * The mean and the variance at any points, from a function that gives those within the period.
   */
  public Matrix marginals(Values known, Points points, double[][] covariates) {
    Matrix results = known.at(within(points), covariates);
    int[] beyond = beyond(points);
    List<Matrix> history = history(known, points, covariates, beyond);
    for (int k = 0; k < beyond.length; k++) {
      int i = beyond[k];
      Past means = past(history, k, 0, time(points, i));
      double spread = means.variance + past(history, k, 1, time(points, i)).average;
      double kept = means.left * means.left;
      results.set(i, 0, means.average + means.left * (results.get(i, 0) - means.average));
      results.set(i, 1, kept * results.get(i, 1) + (1 - kept) * spread);
    }
    return results;
  }

  /**
   * Draws at any points. What is new in a draw is a stretch of its own past, so that it holds
   * together in space.
   */
  public Matrix draws(Values known, Points points, double[][] covariates) {
    Matrix results = known.at(within(points), covariates);
    int[] beyond = beyond(points);
    List<Matrix> history = history(known, points, covariates, beyond);
    for (int k = 0; k < beyond.length; k++) {
      int i = beyond[k];
      for (int draw = 0; draw < results.columns(); draw++) {
        Past past = past(history, k, draw, time(points, i));
        double fresh =
            past.series[(int) ((stepsBeyond(time(points, i)) + 7.0 * draw) % past.series.length)]
                - past.average;
        results.set(
            i,
            draw,
            past.average
                + past.left * (results.get(i, draw) - past.average)
                + Math.sqrt(1 - past.left * past.left) * fresh);
      }
    }
    return results;
  }
}
