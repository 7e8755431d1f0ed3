package dev.whittle.graph;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Merges the directed edges between each pair of nodes into one segment. */
final class Segments {
  private final int[] edgeEnds;
  private final int[] segmentOfEdge;
  private final int[] ends;
  private final double[] weights;
  private final double[] lengths;
  private int count;

  private int parallel;
  private int twoWay;
  private int loops;
  private int weightless;

  Segments(Ids nodes, int[] edgeEnds, double[] edgeWeights, double[] edgeLengths) {
    int edges = edgeWeights.length;
    this.edgeEnds = edgeEnds;
    segmentOfEdge = new int[edges];
    ends = new int[2 * edges];
    weights = new double[edges];
    lengths = new double[edges];

    // A counting sort by the lower end; then a sort on keys of (higher end, direction, edge).
    int[] offsets = new int[nodes.size() + 1];
    for (int edge = 0; edge < edges; edge++) {
      offsets[lower(edge) + 1]++;
    }
    Graph.accumulate(offsets);
    int[] next = offsets.clone();
    long[] keys = new long[edges];
    for (int edge = 0; edge < edges; edge++) {
      long backward = edgeEnds[2 * edge] > edgeEnds[2 * edge + 1] ? 1 : 0;
      long higher = Math.max(edgeEnds[2 * edge], edgeEnds[2 * edge + 1]);
      keys[next[lower(edge)]++] = (higher << 33) | (backward << 32) | edge;
    }
    for (int node = 0; node < nodes.size(); node++) {
      int stop = offsets[node + 1];
      Arrays.sort(keys, offsets[node], stop);
      for (int from = offsets[node]; from < stop; ) {
        int to = runEnd(keys, from, stop, 33);
        merge(keys, from, to, edgeWeights, edgeLengths);
        if (Double.isInfinite(weights[count - 1])) {
          throw new BadInputException(
              "The weight between nodes '%s' and '%s' overflows. Rescale the weights or lengths.",
              nodes.name(node), nodes.name(ends[2 * count - 1]));
        }
        from = to;
      }
    }
  }

  private int lower(int edge) {
    return Math.min(edgeEnds[2 * edge], edgeEnds[2 * edge + 1]);
  }

  /** Where the keys stop agreeing above a bit. */
  private static int runEnd(long[] keys, int from, int stop, int bit) {
    int to = from + 1;
    while (to < stop && keys[to] >>> bit == keys[from] >>> bit) {
      to++;
    }
    return to;
  }

  private void merge(long[] keys, int from, int to, double[] edgeWeights, double[] edgeLengths) {
    int turn = runEnd(keys, from, to, 32);
    ends[2 * count] = lower((int) keys[from]);
    ends[2 * count + 1] = (int) (keys[from] >>> 33);
    weights[count] = Math.max(sum(keys, from, turn, edgeWeights), sum(keys, turn, to, edgeWeights));
    lengths[count] = Double.NaN;
    for (int at = from; at < to; at++) {
      double length = edgeLengths[(int) keys[at]];
      lengths[count] =
          Double.isNaN(lengths[count]) || length < lengths[count] ? length : lengths[count];
      segmentOfEdge[(int) keys[at]] = count;
    }
    if (ends[2 * count] == ends[2 * count + 1]) {
      loops++;
    } else {
      twoWay += turn < to ? 1 : 0;
      parallel += turn - from > 1 || to - turn > 1 ? 1 : 0;
      weightless += weights[count] == 0 ? 1 : 0;
    }
    count++;
  }

  /** Adds in ascending order, so that the last bit does not depend on the order of the rows. */
  private static double sum(long[] keys, int from, int to, double[] edgeWeights) {
    if (to - from < 2) {
      return from == to ? 0 : edgeWeights[(int) keys[from]];
    }
    return Arrays.stream(keys, from, to).mapToDouble(key -> edgeWeights[(int) key]).sorted().sum();
  }

  /** Whether each segment is one road that runs both ways, so that its links need not be kept. */
  boolean areTwoWayRoads(EdgeDetails details) {
    return parallel == 0
        && loops == 0
        && (twoWay == count
            || (twoWay == 0
                && IntStream.range(0, segmentOfEdge.length)
                    .mapToObj(details::direction)
                    .allMatch(
                        direction ->
                            direction == EdgeDetails.Direction.UNSTATED
                                || direction == EdgeDetails.Direction.BOTH)));
  }

  int of(int edge) {
    return segmentOfEdge[edge];
  }

  int[] ends() {
    return Arrays.copyOf(ends, 2 * count);
  }

  double[] weights() {
    return Arrays.copyOf(weights, count);
  }

  double[] lengths() {
    return Arrays.copyOf(
        lengths, Arrays.stream(lengths, 0, count).allMatch(Double::isNaN) ? 0 : count);
  }

  void report(Progress progress) {
    if (twoWay > 0) {
      progress.info(
          "%,d road(s) run in both directions and count once, with the larger weight.", twoWay);
    }
    if (parallel > 0) {
      progress.info("%,d pair(s) of nodes have parallel edges, whose weights add.", parallel);
    }
    if (loops > 0) {
      progress.info("%,d node(s) have a self-loop, which leaves the Laplacian as it is.", loops);
    }
    if (weightless > 0) {
      progress.warn(
          "%,d segment(s) have zero weight, and so do not connect their ends.", weightless);
    }
  }
}
