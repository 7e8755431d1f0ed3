package dev.whittle.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Turns a file's edges into {@link Links}: it pairs the two directions of each road, and adds those
 * that are only implied.
 */
final class LinkMaker {
  private static final int NONE = Links.NONE;

  /**
   * The edges, by their handles.
   *
   * @param ends the finished graph's indices of the source and the target of each
   * @param shapes the shape of each from its source, as {@link Links#SHAPE} has it
   */
  record Edges(int[] ends, double[] weights, double[] lengths, int[] shapes, EdgeDetails details) {}

  /** An <em>arc</em> is twice an edge's handle, plus 1 if it runs from the target to the source. */
  private final Edges edges;

  private final int nodes;

  /** For each arc, that of the same road in the other direction. */
  private final int[] opposites;

  private final BitSet implied = new BitSet();

  private LinkMaker(Edges edges, int nodes) {
    this.edges = edges;
    this.nodes = nodes;
    opposites = new int[edges.ends.length];
    Arrays.fill(opposites, NONE);
  }

  static Links make(Edges edges, int nodes) {
    return new LinkMaker(edges, nodes).make();
  }

  private int from(int arc) {
    return edges.ends[arc];
  }

  private int to(int arc) {
    return edges.ends[arc ^ 1];
  }

  private int shape(int arc) {
    return edges.shapes[arc / 2] == NONE ? NONE : edges.shapes[arc / 2] ^ (arc & 1);
  }

  private Links make() {
    EdgeDetails details = edges.details;
    int[] listed =
        sorted(
            IntStream.range(0, edges.weights.length)
                .map(
                    edge ->
                        2 * edge
                            + (details.direction(edge) == EdgeDetails.Direction.BACKWARD ? 1 : 0))
                .toArray());
    boolean anyReversed = pair(listed);
    for (int arc : listed) {
      EdgeDetails.Direction direction = details.direction(arc / 2);
      boolean twoWay =
          direction == EdgeDetails.Direction.BOTH
              || (direction == EdgeDetails.Direction.UNSTATED && !anyReversed);
      // The two directions of a loop differ only if it has a shape.
      if (twoWay && opposites[arc] == NONE && (from(arc) != to(arc) || shape(arc) != NONE)) {
        opposites[arc] = arc ^ 1;
        opposites[arc ^ 1] = arc;
        implied.set(arc ^ 1);
      }
    }
    return links(sorted(IntStream.concat(Arrays.stream(listed), implied.stream()).toArray()));
  }

  /**
   * A counting sort by the first node, and then by the last. Parallel arcs go by all that is known
   * of them, so the order of the rows hardly matters.
   */
  private int[] sorted(int[] arcs) {
    int[] offsets = new int[nodes + 1];
    for (int arc : arcs) {
      offsets[from(arc) + 1]++;
    }
    Graph.accumulate(offsets);
    int[] next = offsets.clone();
    long[] keys = new long[arcs.length];
    for (int arc : arcs) {
      keys[next[from(arc)]++] = (long) to(arc) << 32 | arc;
    }
    for (int node = 0; node < nodes; node++) {
      Arrays.sort(keys, offsets[node], offsets[node + 1]);
    }
    int[] sorted = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    Comparator<Integer> order =
        Comparator.<Integer, Boolean>comparing(implied::get)
            .thenComparingInt(arc -> Objects.requireNonNullElse(edges.details.keys.get(arc / 2), 0))
            .thenComparingDouble(arc -> edges.lengths[arc / 2])
            .thenComparingInt(this::shape)
            .thenComparingDouble(arc -> -edges.weights[arc / 2]);
    for (int start = 0, end; start < sorted.length; start = end) {
      end = runEnd(sorted, start);
      if (end > start + 1) {
        System.arraycopy(
            Arrays.stream(sorted, start, end)
                .boxed()
                .sorted(order)
                .mapToInt(Integer::intValue)
                .toArray(),
            0,
            sorted,
            start,
            end - start);
      }
    }
    return sorted;
  }

  /** Where the arcs between the same two nodes as one of them end. */
  private int runEnd(int[] sorted, int start) {
    int end = start + 1;
    while (end < sorted.length
        && from(sorted[end]) == from(sorted[start])
        && to(sorted[end]) == to(sorted[start])) {
      end++;
    }
    return end;
  }

  /**
   * Pairs the arcs that run against each other along one course, and tells whether any two nodes
   * have arcs both ways.
   */
  private boolean pair(int[] sorted) {
    long[] keys =
        Arrays.stream(sorted).mapToLong(arc -> (long) from(arc) << 32 | to(arc)).toArray();
    boolean anyReversed = false;
    for (int start = 0, end; start < sorted.length; start = end) {
      end = runEnd(sorted, start);
      long reverse = Long.rotateLeft(keys[start], 32);
      int back = reverse < keys[start] ? NONE : Arrays.binarySearch(keys, reverse);
      while (back > 0 && keys[back - 1] == reverse) {
        back--;
      }
      if (back >= 0) {
        anyReversed |= back != start;
        pair(
            Arrays.copyOfRange(sorted, start, end),
            Arrays.copyOfRange(sorted, back, runEnd(sorted, back)));
      }
    }
    return anyReversed;
  }

  private void pair(int[] forward, int[] backward) {
    Map<Integer, Deque<Integer>> byShape = new HashMap<>();
    for (int arc : backward) {
      byShape.computeIfAbsent(shape(arc ^ 1), unused -> new ArrayDeque<>()).add(arc);
    }
    for (int arc : forward) {
      Deque<Integer> waiting = byShape.getOrDefault(shape(arc), new ArrayDeque<>());
      while (opposites[arc] == NONE && !waiting.isEmpty()) {
        int other = waiting.remove();
        if (other != arc && opposites[other] == NONE) {
          opposites[arc] = other;
          opposites[other] = arc;
        }
      }
    }
  }

  private Links links(int[] arcs) {
    EdgeDetails details = edges.details;
    int[] linkOf = new int[opposites.length];
    for (int link = 0; link < arcs.length; link++) {
      linkOf[arcs[link]] = link;
    }
    int[] table = new int[Links.WIDTH * arcs.length];
    LongStream.Builder inner = LongStream.builder();
    for (int link = 0, innerEnd = 0, key = 0; link < arcs.length; link++) {
      int arc = arcs[link];
      int at = Links.WIDTH * link;
      boolean parallel =
          link > 0 && from(arcs[link - 1]) == from(arc) && to(arcs[link - 1]) == to(arc);
      key =
          Math.max(
              parallel ? key + 1 : 0, Objects.requireNonNullElse(details.keys.get(arc / 2), 0));
      long[] ids = Objects.requireNonNullElse(details.innerNodes.get(arc / 2), new long[0]);
      for (int k = 0; k < ids.length; k++, innerEnd++) {
        inner.add(ids[arc % 2 == 0 ? k : ids.length - 1 - k]);
      }
      table[at + Links.FROM] = from(arc);
      table[at + Links.TO] = to(arc);
      table[at + Links.KEY] = key;
      table[at + Links.OPPOSITE] = opposites[arc] == NONE ? NONE : linkOf[opposites[arc]];
      table[at + Links.SHAPE] = shape(arc);
      table[at + Links.IMPLIED] = implied.get(arc) ? 1 : 0;
      table[at + Links.INNER_END] = innerEnd;
    }
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    details.attributes.forEach(
        (name, column) ->
            attributes.put(name, Attribute.of(arcs.length, link -> column.get(arcs[link] / 2))));
    return new Links(
        table,
        Arrays.stream(arcs).mapToDouble(arc -> edges.weights[arc / 2]).toArray(),
        Arrays.stream(arcs)
            .mapToDouble(arc -> details.metresPerUnit * edges.lengths[arc / 2])
            .toArray(),
        inner.build().toArray(),
        details.restrictions.stream()
            .flatMapToLong(
                rule ->
                    LongStream.of(rule.fromWay(), rule.node(), rule.toWay(), rule.only() ? 1 : 0))
            .toArray(),
        attributes);
  }
}
