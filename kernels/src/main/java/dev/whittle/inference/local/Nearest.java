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
    if (count == cells.length && (count == 0 || !beats(cell, distance, count - 1))) {
      return;
    }
    count = Math.min(count + 1, cells.length);
    int rank = count - 1;
    for (; rank > 0 && beats(cell, distance, rank - 1); rank--) {
      cells[rank] = cells[rank - 1];
      distances[rank] = distances[rank - 1];
    }

    cells[rank] = cell;
    distances[rank] = distance;
  }

  private boolean beats(int cell, double distance, int rank) {
    return distances[rank] > distance || (distances[rank] == distance && cells[rank] > cell);
  }
}
