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

  double farthest() {
    return count == 0 ? -1 : distances[count - 1];
  }

  /** No cell farther than this can enter. */
  double bound() {
    return count < cells.length ? Double.POSITIVE_INFINITY : farthest();
  }

  void offer(int cell, double distance) {
    int rank = count;
    while (rank > 0
        && (distances[rank - 1] > distance
            || (distances[rank - 1] == distance && cells[rank - 1] > cell))) {
      if (rank < cells.length) {
        cells[rank] = cells[rank - 1];
        distances[rank] = distances[rank - 1];
      }
      rank--;
    }
    if (rank < cells.length) {
      cells[rank] = cell;
      distances[rank] = distance;
      count = Math.min(count + 1, cells.length);
    }
  }
}
