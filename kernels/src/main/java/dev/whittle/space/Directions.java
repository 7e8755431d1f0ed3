package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Orthogonal directions at every point of a space. This is the ability that derivatives ask for.
 * Points may have further coordinates after the space's own, such as time.
 *
 * @param coordinates how many coordinates the space itself has
 */
public record Directions(int coordinates, int count, Move move) implements Serializable {
  /** Goes along a geodesic. */
  @FunctionalInterface
  public interface Move extends Serializable {
    /** Moves the point whose coordinates begin at an index, in place. */
    void apply(double[] coordinates, int at, int direction, double distance);
  }

  /** The directions of a flat space, in which each coordinate is a distance. */
  public static Directions alongCoordinates(int count) {
    return new Directions(
        count, count, (x, at, direction, distance) -> x[at + direction] += distance);
  }

  /** The directions of a product: this space's, and then the other's. */
  public Directions and(Directions other) {
    return new Directions(
        coordinates + other.coordinates,
        count + other.count,
        (x, at, direction, distance) -> {
          if (direction < count) {
            move.apply(x, at, direction, distance);
          } else {
            other.move.apply(x, at + coordinates, direction - count, distance);
          }
        });
  }

  /**
   * The derivatives of a field along one direction, by central differences. For a wave of frequency
   * ω the relative error is (ω · step)² / 6.
   */
  public Matrix derivative(Field field, Points points, int direction, double step) {
    Matrix ahead = field.at(moved(points, direction, step));
    Matrix behind = field.at(moved(points, direction, -step));
    return Matrix.tabulate(
        ahead.rows(), ahead.columns(), (i, j) -> (ahead.get(i, j) - behind.get(i, j)) / (2 * step));
  }

  /**
   * The step at which rounding and truncation both leave about 1e-8 of a spectrum's derivatives.
   */
  public static double step(Spectrum spectrum) {
    double largest =
        Stream.of(
                Stream.of(spectrum.eigenvalues()),
                spectrum.axes().stream()
                    .filter(axis -> !axis.name().equals(Embedding.TIME))
                    .map(Spectrum.Axis::eigenvalues),
                spectrum.factors().stream().map(Spectrum.Factor::eigenvalues))
            .flatMap(parts -> parts)
            .flatMapToDouble(Arrays::stream)
            .max()
            .orElse(0);
    return 2e-4 / (largest > 0 ? Math.sqrt(largest) : 1);
  }

  private Points moved(Points points, int direction, double distance) {
    double[] moved = points.coordinates().clone();
    for (int at = 0; at < moved.length; at += points.dimension()) {
      move.apply(moved, at, direction, distance);
    }
    return new Points(points.dimension(), moved);
  }
}
