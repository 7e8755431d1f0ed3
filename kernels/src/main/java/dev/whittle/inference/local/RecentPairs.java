package dev.whittle.inference.local;

import dev.whittle.linalg.small.SmallCholesky;
import dev.whittle.space.Points;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The covariances among a point's neighbours, of which those that the last point had too are not
 * computed again. Points that follow each other share most of their neighbours, and the kernel is
 * most of the cost of kriging. The numbers do not depend on which point came before. One thread
 * reuses it.
 */
public final class RecentPairs {
  private static final int HINT_BITS = 11;

  private final LocalKernel kernel;
  private final Pairs pairs;
  private final int capacity;

  /** The node in each slot, or −1, and the covariance of each two slots. */
  private final int[] held;

  private final double[] known;

  /** By a hash of a node, the slot that it was last put in. A collision only costs time. */
  private final int[] hints = new int[1 << HINT_BITS];

  /** The slot of each neighbour, and whether each slot has one. */
  private final int[] slots;

  private final boolean[] taken;

  /** The neighbours' ranks and nodes, with the new ones first. */
  private final int[] ranks;

  private final int[] ordered;
  private @Nullable Points heldOf;

  /** Room for so many neighbours. */
  public RecentPairs(LocalKernel kernel, int capacity) {
    this.kernel = kernel;
    this.capacity = capacity;
    pairs = new Pairs(kernel, capacity);
    held = new int[capacity];
    known = new double[capacity * capacity];
    slots = new int[capacity];
    taken = new boolean[capacity];
    ranks = new int[capacity];
    ordered = new int[capacity];
  }

  /** Starts a factor on the neighbours' covariance, with the point's row below it. */
  public void load(
      Points nodes, int[] neighbours, int count, Points points, int point, SmallCholesky into) {
    int fresh = seat(nodes, neighbours, count);
    double[] packed = pairs.covariances(kernel, nodes, ordered, count, points, point, 0, fresh + 1);
    into.start(count);
    for (int j = 0; j < count; j++) {
      into.set(count, ranks[j], packed[1 + j]);
    }
    for (int j = 0, at = count + 1; j < fresh; j++) {
      int slot = slots[ranks[j]];
      for (int i = j; i < count; i++, at++) {
        int other = slots[ranks[i]];
        known[slot * capacity + other] = packed[at];
        known[other * capacity + slot] = packed[at];
      }
    }
    for (int j = 0; j < count; j++) {
      int column = slots[j] * capacity;
      for (int i = j; i < count; i++) {
        into.set(i, j, known[column + slots[i]]);
      }
    }
  }

  /** Gives each neighbour a slot, and returns how many had none. */
  @SuppressWarnings("ReferenceEquality") // Comparing the coordinates would cost more than it saves.
  private int seat(Points nodes, int[] neighbours, int count) {
    if (nodes != heldOf) {
      Arrays.fill(held, -1);
      heldOf = nodes;
    }
    Arrays.fill(taken, false);
    int fresh = 0;
    for (int rank = 0, last = count; rank < count; rank++) {
      int slot = hints[hash(neighbours[rank])];
      boolean kept = held[slot] == neighbours[rank] && !taken[slot];
      int place = kept ? --last : fresh++;
      ranks[place] = rank;
      ordered[place] = neighbours[rank];
      slots[rank] = slot;
      taken[slot] |= kept;
    }
    // A node that is left behind would lack its pairs with the new ones, so it is forgotten.
    for (int slot = 0, place = 0; slot < capacity; slot++) {
      if (!taken[slot] && place < fresh) {
        held[slot] = ordered[place];
        hints[hash(ordered[place])] = slot;
        slots[ranks[place++]] = slot;
      } else if (!taken[slot]) {
        held[slot] = -1;
      }
    }
    return fresh;
  }

  private static int hash(int node) {
    return (node * 0x9e3779b9) >>> (Integer.SIZE - HINT_BITS);
  }

  /** The variance of a point less a weighted sum of its neighbours. */
  public double errorOf(
      double[] weights, Points nodes, int[] neighbours, int count, Points points, int point) {
    return pairs.errorOf(
        weights, pairs.covariances(kernel, nodes, neighbours, count, points, point));
  }
}
