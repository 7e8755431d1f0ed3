package dev.whittle.space;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A space's place in Euclidean space, which gives its points neighbours. This is the ability that
 * the local stage of full resolution asks for.
 */
public interface Embedding extends Serializable {
  /** The axis of time, which always has a length scale of its own. */
  String TIME = "time";

  /**
   * One ambient coordinate.
   *
   * @param axis empty, or the name under which the coordinate may get its own length scale
   * @param extent about how far the coordinate ranges
   */
  record Coordinate(String axis, double extent) implements Serializable {}

  /**
   * A weighted sum of heat kernels, each scaled to tend to exp(−r²/4t) as t falls.
   *
   * @param peak its value at distance zero
   * @param drop how far it lies below the peak at a squared ambient distance
   * @param reach the largest squared ambient distance, a power of two
   */
  record HeatMixture(double peak, DoubleUnaryOperator drop, double reach) {}

  List<Coordinate> coordinates();

  /** The ambient coordinates of points. */
  Points embed(Points points);

  /** The dimension of the space itself. */
  default int dimension() {
    return coordinates().size();
  }

  /** Moves the ambient point that begins at an index to the nearest point of the space. */
  default void project(double[] points, int at) {}

  /** A fraction of the coordinates' extent, as a distance in words. */
  default String describe(double fraction) {
    return String.format(Locale.ROOT, "%.2g", fraction * coordinates().get(0).extent());
  }

  /** The space's own heat kernels, if they differ from those of the ambient space. */
  default Optional<HeatMixture> curvedHeat(double[] times, double[] weights) {
    return Optional.empty();
  }
}
