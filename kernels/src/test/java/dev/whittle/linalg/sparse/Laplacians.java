package dev.whittle.linalg.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Builds the Laplacian of a synthetic graph, one component after another. */
public final class Laplacians {
  private record Entry(int row, int column, double value) {}

  private final List<Entry> entries = new ArrayList<>();
  private int size;

  public Laplacians isolated(int count) {
    size += count;
    return this;
  }

  public Laplacians grid(int width, int height) {
    for (int i = 0; i < width * height; i++) {
      if (i % width > 0) {
        edge(i, i - 1, 1);
      }
      if (i >= width) {
        edge(i, i - width, 1);
      }
    }
    return isolated(width * height);
  }

  /** Equal paths joined at a hub. Legs of length one make a star. */
  public Laplacians spider(int legs, int length) {
    for (int i = 0; i < legs * length; i++) {
      edge(i + 1, i % length == 0 ? 0 : i, 1);
    }
    return isolated(legs * length + 1);
  }

  public Laplacians hypercube(int dimension) {
    for (int i = 0; i < 1 << dimension; i++) {
      for (int bit = 1; bit <= i; bit *= 2) {
        if ((i & bit) != 0) {
          edge(i, i ^ bit, 1);
        }
      }
    }
    return isolated(1 << dimension);
  }

  /** A random tree and further edges, each to one of the last few nodes, with random weights. */
  public Laplacians random(int nodes, int extraEdges, int reach, Random random) {
    for (int k = 1; k < nodes + extraEdges && nodes > 1; k++) {
      int i = k < nodes ? k : 1 + random.nextInt(nodes - 1);
      edge(i, i - 1 - random.nextInt(Math.min(i, reach)), Math.exp(random.nextGaussian()));
    }
    return isolated(nodes);
  }

  /** Joins two nodes that are already there. */
  public Laplacians link(int i, int j, double weight) {
    edge(i - size, j - size, weight);
    return this;
  }

  public SparseMatrix build() {
    return SparseMatrix.ofTriplets(
        size,
        entries.stream().mapToInt(Entry::row).toArray(),
        entries.stream().mapToInt(Entry::column).toArray(),
        entries.stream().mapToDouble(Entry::value).toArray());
  }

  private void edge(int i, int j, double weight) {
    entries.add(new Entry(size + i, size + j, -weight));
    entries.add(new Entry(size + i, size + i, weight));
    entries.add(new Entry(size + j, size + j, weight));
  }
}
