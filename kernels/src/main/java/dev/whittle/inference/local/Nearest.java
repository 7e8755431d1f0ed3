package dev.whittle.inference.local;

/** The nearest cells offered so far, nearest first. Of cells equally near, the earlier wins. */
final class Nearest {
  private final int[] cells;
  private final double[] distances;
  private int count;

  Nearest(int capacity) {
    cells = new int[capacity];
    distances = new double[capacity];
  }

  void clear() {
    count = 0;
  }

  int count() {
    return count;
  }

  int cell(int rank) {
    return cells[rank];
  }

  double distance(int rank) {
    return distances[rank];
  }

  double farthest() {
    return count == 0 ? -1 : distances[count - 1];
  }

  /** No cell farther than this can enter. */
  double bound() {
    return count < cells.length ? Double.POSITIVE_INFINITY : farthest();
  }

  /** Takes a cell if it is near enough. */
  void offer(int cell, double distance) {
    int rank = count;
    while (rank > 0
        && (distances[rank - 1] > distance
            || (distances[rank - 1] == distance && cells[rank - 1] > cell))) {
      rank--;
    }
    if (rank == cells.length) {
      return;
    }
    count = Math.min(count + 1, cells.length);
    for (int k = count - 1; k > rank; k--) {
      cells[k] = cells[k - 1];
      distances[k] = distances[k - 1];
    }
    cells[rank] = cell;
    distances[rank] = distance;
  }
}
