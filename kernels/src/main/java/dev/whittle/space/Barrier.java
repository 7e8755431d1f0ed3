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

  /** The view from one point. */
  @FunctionalInterface
  interface View {
    /** The view from which nothing is hidden. */
    View OPEN = (points, at) -> false;

    /**
     * Whether the shortest path to another point runs from sea over land to sea, with no short way
     * round.
     */
    boolean hides(double[] points, int at);
  }

  /**
   * The view from a point. A coast in a mask seldom agrees with the data's, so a point on land
   * sees, and is seen, from the nearest sea if that is close by.
   *
   * <p>The view is {@linkplain View#OPEN open} from well inland, and from a small pocket of sea
   * that joins no other, because nothing tells which sea they belong to. Such a pocket is most
   * often a fjord or lagoon whose mouth the barrier is too coarse to show.
   */
  View from(double[] points, int at);

  /** Whether a point is on land, with no sea close by. */
  boolean isInland(double[] points, int at);
}
