package dev.whittle.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of its edges besides their ends, weights and lengths. Edges go by the handles of
 * a {@link GraphBuilder}. Not thread-safe.
 */
public final class EdgeDetails {
  /** Which ways an edge can be driven. */
  public enum Direction {
    /** From its source to its target; or both ways, if no edge of the file has its reverse. */
    UNSTATED,
    FORWARD,
    BACKWARD,
    BOTH
  }

  /** The entries of a list that has one for some of the edges. */
  static final class Sparse<T> {
    private final List<@Nullable T> values = new ArrayList<>();

    void set(int edge, T value) {
      while (values.size() <= edge) {
        values.add(null);
      }
      values.set(edge, value);
    }

    @Nullable T get(int edge) {
      return edge < values.size() ? values.get(edge) : null;
    }

    boolean isEmpty() {
      return values.isEmpty();
    }
  }

  final Sparse<Direction> directions = new Sparse<>();
  final Sparse<Integer> keys = new Sparse<>();
  final Sparse<long[]> innerNodes = new Sparse<>();
  final Map<String, Sparse<String>> attributes = new LinkedHashMap<>();
  final List<Links.Restriction> restrictions = new ArrayList<>();
  double metresPerUnit = 1;

  /** One copy of each text. */
  private final Map<String, String> texts = new HashMap<>();

  EdgeDetails() {}

  public void direction(int edge, Direction direction) {
    directions.set(edge, direction);
  }

  /** Gives an edge the number that tells it from others between the same nodes. */
  public void key(int edge, int key) {
    keys.set(edge, key);
  }

  /** Gives an edge the OpenStreetMap nodes between its source and its target. */
  public void innerNodes(int edge, long[] ids) {
    innerNodes.set(edge, ids);
  }

  /** Gives an edge a text, or null for none. */
  public void attribute(int edge, String name, @Nullable String text) {
    Sparse<String> column = attributes.computeIfAbsent(name, unused -> new Sparse<>());
    if (text != null) {
      column.set(edge, texts.computeIfAbsent(text, unused -> text));
    }
  }

  public void restrict(Links.Restriction restriction) {
    restrictions.add(restriction);
  }

  /** States the unit of the edges' lengths, if it is not the metre. */
  public void metresPerUnit(double metres) {
    metresPerUnit = metres;
  }

  Direction direction(int edge) {
    return Objects.requireNonNullElse(directions.get(edge), Direction.UNSTATED);
  }

  /** Whether anything is known but directions. */
  boolean isRich() {
    return !attributes.isEmpty() || !keys.isEmpty() || metresPerUnit != 1;
  }
}
