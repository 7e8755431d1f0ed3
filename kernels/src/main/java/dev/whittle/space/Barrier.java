package dev.whittle.space;

import java.io.Serializable;

/**
 * Part of a space across which nothing is shared, called land here. The rest is sea.
 *
 * <p>A point is its ambient coordinates as {@link Embedding#embed} gives them, with no axis
 * rescaled, read from {@code array[at..]}. Any further coordinates, such as time, are ignored.
 * Implementations are immutable and safe to share between threads.
 */
public interface Barrier extends Serializable {
  /** Whether a point is on land. */
  boolean holds(double[] points, int at);

  /** A cheap lower bound on the ambient distance from a point to land. It is 0 on land. */
  double clearance(double[] points, int at);

  /**
   * Whether the shortest path between two points runs from sea over land to sea, with no short way
   * round. Land at either end of the path does not count. The order of the points does not matter.
   */
  boolean separates(double[] a, int atA, double[] b, int atB);

  /**
   * Moves a point on land to the nearest sea, in place, if there is sea close by. Any other point
   * stays where it is.
   *
   * @return whether the point is now at sea
   */
  boolean moveOut(double[] points, int at);

  /**
   * Whether a point is in, or beside, a small pocket of sea that joins no other: most often a fjord
   * or lagoon whose mouth the barrier is too coarse to show.
   */
  boolean shutsIn(double[] points, int at);
}
