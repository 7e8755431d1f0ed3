package dev.whittle.inference.local;

/** The nearest cells offered so far, nearest first. Of cells equally near, the earlier wins. */
public final class Nearest {
  private final int[] cells;
  private final double[] distances;
  private int count;

  public Nearest(int capacity) {
    cells = new int[capacity];
    distances = new double[capacity];
  }

  public void clear() {
    count = 0;
  }

  public int count() {
    return count;
  }

  /** Writes the cells into an array, and returns their number. */
  public int copyCells(int[] into) {
    System.arraycopy(cells, 0, into, 0, count);
    return count;
  }

  public int cell(int rank) {
    return cells[rank];
  }

  public double distance(int rank) {
    return distances[rank];
  }

  public double farthest() {
    return count == 0 ? -1 : distances[count - 1];
  }

  /** No cell farther than this can enter. */
  public double bound() {
    return count < cells.length ? Double.POSITIVE_INFINITY : farthest();
  }

  /** Takes a cell if it is near enough. */
  public void offer(int cell, double distance) {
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
