package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A block of points of one space. Coordinate c of point i is {@code coordinates[i * dimension +
 * c]}, and each {@link Space} says what its coordinates mean. The array is shared, not copied.
 *
 * @param dimension the number of coordinates of a point, which may exceed the dimension of the
 *     space
 */
@Api
public record Points(int dimension, double[] coordinates) implements Serializable {
  /**
   * Checks that the array holds whole points.
   *
   * @throws BadInputException unless the dimension is positive and divides the array's length
   */
  public Points {
    if (dimension < 1 || coordinates.length % dimension != 0) {
      throw new BadInputException(
          "%d numbers are not whole points of %d coordinates.", coordinates.length, dimension);
    }
  }

  /** Points whose coordinates are listed one point after another. */
  public static Points of(int dimension, double... coordinates) {
    return new Points(dimension, coordinates);
  }

  /** The points of a finite space that are these nodes. */
  @Internal
  public static Points ofNodes(int... nodes) {
    return new Points(1, Arrays.stream(nodes).asDoubleStream().toArray());
  }

  /** The points of one or more blocks, in order. */
  @Internal
  public static Points join(List<Points> blocks) {
    return new Points(
        blocks.get(0).dimension,
        blocks.stream().flatMapToDouble(block -> Arrays.stream(block.coordinates)).toArray());
  }

  /** The nodes that these points of a finite space are. */
  @Internal
  public int[] nodes() {
    return Arrays.stream(coordinates).mapToInt(node -> (int) node).toArray();
  }

  public int count() {
    return coordinates.length / dimension;
  }

  public double get(int point, int coordinate) {
    return coordinates[point * dimension + coordinate];
  }

  /** A copy of the points from one index up to, but without, another. */
  public Points slice(int from, int to) {
    return new Points(dimension, Arrays.copyOfRange(coordinates, from * dimension, to * dimension));
  }

  /** A copy of some points, in this order. */
  public Points select(int... chosen) {
    double[] selected = new double[chosen.length * dimension];
    for (int i = 0; i < chosen.length; i++) {
      System.arraycopy(coordinates, chosen[i] * dimension, selected, i * dimension, dimension);
    }
    return new Points(dimension, selected);
  }

  /** Bits that look random, and depend only on a point's coordinates. */
  @Internal
  public long hash(int point) {
    long hash = 0;
    for (int c = 0; c < dimension; c++) {
      hash = (hash + Double.doubleToLongBits(get(point, c) + 0.0) + 1) * 0x9e3779b97f4a7c15L;
      hash = (hash ^ hash >>> 31) * 0xbf58476d1ce4e5b9L;
      hash ^= hash >>> 29;
    }
    return hash;
  }
}
