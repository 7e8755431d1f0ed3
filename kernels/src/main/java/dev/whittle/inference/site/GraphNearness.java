package dev.whittle.inference.site;

import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Nearness along the entries of a sparse operator, where a stronger link is a shorter one. */
final class GraphNearness implements Nearness {
  private static final long serialVersionUID = 1L;

  private final SparseMatrix operator;
  private final int[] nodes;
  private final int[] nearest;

  private record Arrival(double distance, int node, int origin) implements Comparable<Arrival> {
    @Override
    public int compareTo(Arrival other) {
      int order = Double.compare(distance, other.distance);
      return order != 0 ? order : Integer.compare(node, other.node);
    }
  }

  GraphNearness(SparseMatrix operator, int[] nodes) {
    this.operator = operator;
    this.nodes = nodes;
    nearest = new int[operator.size()];
    Arrays.fill(nearest, NONE);
    walk(
        IntStream.range(0, nodes.length),
        arrival -> {
          nearest[arrival.node] = arrival.origin;
          return true;
        });
  }

  @Override
  public int[] around(int site, int count) {
    List<Integer> found = new ArrayList<>();
    walk(
        IntStream.of(site),
        arrival -> {
          if (nodes[nearest[arrival.node]] == arrival.node) {
            found.add(nearest[arrival.node]);
          }
          return found.size() < count;
        });
    return found.stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  public int[] nearestTo(Points places) {
    return Arrays.stream(places.nodes()).map(node -> nearest[node]).toArray();
  }

  /**
   * Dijkstra's search from some sites, for as long as the visitor of each new node returns true.
   */
  private void walk(IntStream sites, Predicate<Arrival> visitor) {
    PriorityQueue<Arrival> waiting = new PriorityQueue<>();
    sites.forEach(site -> waiting.add(new Arrival(0, nodes[site], site)));
    BitSet seen = new BitSet();
    while (!waiting.isEmpty()) {
      Arrival here = waiting.remove();
      if (seen.get(here.node)) {
        continue;
      }
      seen.set(here.node);
      if (!visitor.test(here)) {
        return;
      }
      operator.visitRow(
          here.node,
          (next, link) -> {
            if (link != 0 && !seen.get(next)) {
              waiting.add(new Arrival(here.distance + 1 / Math.abs(link), next, here.origin));
            }
          });
    }
  }
}
