package dev.whittle.graph;

import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The <em>links</em> of a graph: one for each direction in which each road can be driven. Parallel
 * roads stay apart. Links are numbered in the order of their first node, their last node and their
 * key. Immutable and thread-safe.
 */
public final class Links implements Serializable {
  private static final long serialVersionUID = 1L;

  /** No link, or no shape. */
  public static final int NONE = -1;

  // A link's whole numbers, in a row of the table.
  static final int FROM = 0;
  static final int TO = 1;

  /** Tells parallel links apart. */
  static final int KEY = 2;

  /** The same road in the other direction. */
  static final int OPPOSITE = 3;

  /** Twice the index of its shape in the graph, plus 1 if it runs against that. */
  static final int SHAPE = 4;

  /** 1 if the file lists only the opposite link. */
  static final int IMPLIED = 5;

  /** Where its inner nodes end, and so where the next link's begin. */
  static final int INNER_END = 6;

  static final int WIDTH = 7;

  private final int[] table;
  private final double[] weights;
  private final double[] metres;
  private final long[] inner;

  /** The four numbers of each {@link Restriction}. */
  private final long[] restrictions;

  private final Map<String, Attribute> attributes;

  /**
   * A rule for the traffic that comes along one way to a node, in OpenStreetMap's ids.
   *
   * @param only whether it must go on along the other way, or else must not
   */
  public record Restriction(long fromWay, long node, long toWay, boolean only) {}

  Links(
      int[] table,
      double[] weights,
      double[] metres,
      long[] inner,
      long[] restrictions,
      Map<String, Attribute> attributes) {
    this.table = table;
    this.weights = weights;
    this.metres = metres;
    this.inner = inner;
    this.restrictions = restrictions;
    this.attributes = attributes;
  }

  public int count() {
    return weights.length;
  }

  public int from(int link) {
    return table[WIDTH * link + FROM];
  }

  public int to(int link) {
    return table[WIDTH * link + TO];
  }

  /**
   * What tells it from others between the same nodes: the file's own key, or else a count from 0
   * for the shortest.
   */
  public int key(int link) {
    return table[WIDTH * link + KEY];
  }

  /** The same road in the other direction, or {@link #NONE}. */
  public int opposite(int link) {
    return table[WIDTH * link + OPPOSITE];
  }

  /** Whether the file lists only the opposite link, as a two-way road. */
  public boolean isImplied(int link) {
    return table[WIDTH * link + IMPLIED] == 1;
  }

  int shape(int link) {
    return table[WIDTH * link + SHAPE];
  }

  public double weight(int link) {
    return weights[link];
  }

  /**
   * Its length as the file gives it, which is in metres unless the file has another unit and does
   * not say so. NaN if unknown.
   */
  public double metres(int link) {
    return metres[link];
  }

  /** The OpenStreetMap nodes between its ends, in its own direction, if the file had them. */
  public long[] innerNodes(int link) {
    return Arrays.copyOfRange(
        inner,
        link == 0 ? 0 : table[WIDTH * (link - 1) + INNER_END],
        table[WIDTH * link + INNER_END]);
  }

  public List<Restriction> restrictions() {
    return IntStream.iterate(0, at -> at < restrictions.length, at -> at + 4)
        .mapToObj(
            at ->
                new Restriction(
                    restrictions[at],
                    restrictions[at + 1],
                    restrictions[at + 2],
                    restrictions[at + 3] == 1))
        .toList();
  }

  /** The file's further columns, as it has them. */
  public Map<String, Attribute> attributes() {
    return Collections.unmodifiableMap(attributes);
  }

  /** The links that leave a node. */
  public IntStream leaving(int node) {
    return IntStream.range(ceiling(node, 0), ceiling(node + 1, 0));
  }

  /** The links from one node to another. */
  public int[] between(int from, int to) {
    return IntStream.range(ceiling(from, to), ceiling(from, to + 1)).toArray();
  }

  private int ceiling(int from, int to) {
    int low = 0;
    for (int high = count(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (from(middle) < from || (from(middle) == from && to(middle) < to)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The same links once each node has moved to another index, in the same order. */
  Links renumbered(int[] moved) {
    int[] other = table.clone();
    for (int at = 0; at < other.length; at += WIDTH) {
      other[at + FROM] = moved[table[at + FROM]];
      other[at + TO] = moved[table[at + TO]];
    }
    return new Links(other, weights, metres, inner, restrictions, attributes);
  }

  void store(NamedArrays arrays) {
    arrays.putInts("table", table);
    arrays.put("weights", weights);
    arrays.put("metres", metres);
    arrays.putLongs("inner", inner);
    arrays.putLongs("restrictions", restrictions);
    arrays.putTexts("attributes", attributes.keySet().toArray(String[]::new));
    int index = 0;
    for (Attribute attribute : attributes.values()) {
      attribute.store(arrays.within(index++ + "."));
    }
  }

  /**
   * Reads what {@link #store} wrote for a graph with so many shapes, and refuses arrays that are
   * corrupt.
   */
  static Links restore(NamedArrays arrays, Graph graph, int shapes) {
    double[] weights = arrays.get("weights");
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    for (String name : arrays.texts("attributes")) {
      attributes.put(
          name, Attribute.restore(arrays.within(attributes.size() + "."), weights.length));
    }
    Links links =
        new Links(
            arrays.ints("table"),
            weights,
            arrays.get("metres"),
            arrays.longs("inner"),
            arrays.longs("restrictions"),
            attributes);
    GraphArrays.require(
        links.table.length == WIDTH * weights.length
            && links.metres.length == weights.length
            && links.restrictions.length % 4 == 0
            && IntStream.range(0, weights.length)
                .allMatch(link -> links.isSound(link, graph, shapes)),
        "links");
    return links;
  }

  private boolean isSound(int link, Graph graph, int shapes) {
    int innerEnd = table[WIDTH * link + INNER_END];
    return Math.max(from(link), to(link)) < graph.nodeCount()
        && graph.segment(from(link), to(link)) >= 0
        && opposite(link) >= NONE
        && opposite(link) < count()
        && shape(link) >= NONE
        && shape(link) < 2 * shapes
        && innerEnd <= inner.length
        && innerEnd >= (link == 0 ? 0 : table[WIDTH * (link - 1) + INNER_END]);
  }
}
