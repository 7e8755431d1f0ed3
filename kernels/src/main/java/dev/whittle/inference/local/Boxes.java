package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The nested boxes of a {@link CellTree}. Node 1 holds every cell. Node n gives the first half of
 * its stretch of the order to node 2n and the rest to node 2n + 1, unless it has at most {@link
 * #LEAF} cells.
 */
final class Boxes implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int LEAF = 16;

  /** A node is split where so many of its cells are widest apart. */
  private static final int SAMPLE = 32;

  /** Fewer cells than this are not worth another thread. */
  private static final int SHARED = 1 << 13;

  /** Points are padded to this many coordinates, which are summed without a loop's overhead. */
  private static final int UNROLLED = 3;

  /** The coordinates of a padded point. */
  private final int dimension;

  private final double[] metric;

  /** The cells in tree order. */
  final int[] order;

  /** Their coordinates times the metric, in that order. */
  private final double[] scaled;

  private final double[] low;
  private final double[] high;
  private final int[] firstCell;

  Boxes(Points points, double[] metric, Workers workers) {
    this.dimension = Math.max(UNROLLED, metric.length);
    this.metric = metric;
    this.order = IntStream.range(0, points.count()).toArray();
    this.scaled = new double[order.length * dimension];
    for (int i = 0; i < order.length; i++) {
      for (int a = 0; a < metric.length; a++) {
        scaled[i * dimension + a] = points.get(i, a) * metric[a];
      }
    }
    int nodes = 4 * Integer.highestOneBit(order.length / LEAF + 1);
    low = new double[nodes * dimension];
    high = new double[nodes * dimension];
    firstCell = new int[nodes];
    build(1, 0, order.length, workers);
  }

  /** A bound on the nodes' numbers. */
  int count() {
    return firstCell.length;
  }

  /** The lowest index among a node's cells. */
  int firstCell(int node) {
    return firstCell[node];
  }

  /** A point in the boxes' own coordinates, as the distances here take it. */
  double[] scale(Points points, int point) {
    double[] target = new double[dimension];
    for (int a = 0; a < metric.length; a++) {
      target[a] = points.get(point, a) * metric[a];
    }
    return target;
  }

  /** The squared distance to the cell at a place in the order. */
  double distanceInOrder(int place, double[] target) {
    int at = place * dimension;
    double distance =
        square(scaled[at] - target[0])
            + square(scaled[at + 1] - target[1])
            + square(scaled[at + 2] - target[2]);
    for (int a = UNROLLED; a < dimension; a++) {
      distance += square(scaled[at + a] - target[a]);
    }
    return distance;
  }

  private static double square(double x) {
    return x * x;
  }

  /** The squared distance to a node's box. */
  double distance(int node, double[] target) {
    int box = node * dimension;
    double distance =
        outside(box, target[0]) + outside(box + 1, target[1]) + outside(box + 2, target[2]);
    for (int a = UNROLLED; a < dimension; a++) {
      distance += outside(box + a, target[a]);
    }
    return distance / 4;
  }

  /** Twice the distance to a side's interval, squared. A branch here could not be predicted. */
  private double outside(int side, double x) {
    double below = low[side] - x;
    double above = x - high[side];
    return square((below + Math.abs(below)) + (above + Math.abs(above)));
  }

  /** The squared distance to the farthest corner of a node's box. */
  double farthest(int node, double[] target) {
    int box = node * dimension;
    double distance =
        across(box, target[0]) + across(box + 1, target[1]) + across(box + 2, target[2]);
    for (int a = UNROLLED; a < dimension; a++) {
      distance += across(box + a, target[a]);
    }
    return distance / 4;
  }

  /** Twice the distance to the farther end of a side, squared. */
  private double across(int side, double x) {
    return square(high[side] - low[side] + Math.abs(high[side] + low[side] - 2 * x));
  }

  private void build(int node, int from, int to, Workers workers) {
    int box = node * dimension;
    enclose(box, from, to, Math.max(1, (to - from) / SAMPLE));
    if (to - from <= LEAF) {
      firstCell[node] = Integer.MAX_VALUE;
      for (int k = from; k < to; k++) {
        firstCell[node] = Math.min(firstCell[node], order[k]);
      }
      return;
    }
    int widest = 0;
    for (int a = 1; a < dimension; a++) {
      widest = high[box + a] - low[box + a] > high[box + widest] - low[box + widest] ? a : widest;
    }
    int middle = (from + to) >>> 1;
    partition(from, to - 1, middle, widest);
    if (to - from > SHARED) {
      workers.each(
          2,
          half ->
              build(2 * node + half, half == 0 ? from : middle, half == 0 ? middle : to, workers));
    } else {
      build(2 * node, from, middle, workers);
      build(2 * node + 1, middle, to, workers);
    }
    for (int a = 0; a < dimension; a++) {
      low[box + a] = Math.min(low[2 * box + a], low[2 * box + dimension + a]);
      high[box + a] = Math.max(high[2 * box + a], high[2 * box + dimension + a]);
    }
    firstCell[node] = Math.min(firstCell[2 * node], firstCell[2 * node + 1]);
  }

  /** Fits a box to some cells, taken a step apart. */
  private void enclose(int box, int from, int to, int step) {
    for (int a = 0; a < dimension; a++) {
      double smallest = Double.POSITIVE_INFINITY;
      double largest = Double.NEGATIVE_INFINITY;
      for (int k = from; k < to; k += step) {
        smallest = Math.min(smallest, scaled[k * dimension + a]);
        largest = Math.max(largest, scaled[k * dimension + a]);
      }
      low[box + a] = smallest;
      high[box + a] = largest;
    }
  }

  /** Hoare's selection: puts the cell of this rank along a coordinate in its place. */
  private void partition(int first, int last, int rank, int a) {
    int left = first;
    int right = last;
    while (left < right) {
      double pivot = scaled[rank * dimension + a];
      int i = left;
      int j = right;
      while (i <= j) {
        while (scaled[i * dimension + a] < pivot) {
          i++;
        }
        while (scaled[j * dimension + a] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      left = j < rank ? i : left;
      right = rank < i ? j : right;
    }
  }

  private void swap(int i, int j) {
    int cell = order[i];
    order[i] = order[j];
    order[j] = cell;
    for (int a = 0; a < dimension; a++) {
      double value = scaled[i * dimension + a];
      scaled[i * dimension + a] = scaled[j * dimension + a];
      scaled[j * dimension + a] = value;
    }
  }
}
