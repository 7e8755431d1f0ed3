package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A k-d tree over cells, in a metric that scales each coordinate. Thread-safe once built. */
public final class CellTree implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int LEAF = 16;

  /** A node is split where so many of its cells are widest apart. */
  private static final int SAMPLE = 32;

  /** Fewer cells than this are not worth another thread. */
  private static final int SHARED = 1 << 13;

  /** Points are padded to this many coordinates, which are summed without a loop's overhead. */
  private static final int UNROLLED = 3;

  /** The coordinates of a padded point. */
  private final int dimension;

  private final double[] metric;
  private final Points cellPoints;
  private final double[] spacings;

  /**
   * The cells in tree order, and their scaled coordinates. Node n has the children 2n and 2n + 1.
   */
  private final int[] order;

  private final double[] scaled;
  private final double[] low;
  private final double[] high;
  private final int[] firstCell;
  private final double[] widestSpacing;

  /** A tree in which every point may serve at any distance. */
  public CellTree(Points points, double[] metric) {
    this(points, metric, Workers.ONE);
  }

  /** The same tree, whoever builds it. */
  public CellTree(Points points, double[] metric, Workers workers) {
    this.dimension = Math.max(UNROLLED, metric.length);
    this.metric = metric;
    this.cellPoints = points;
    this.spacings = new double[points.count()];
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
    widestSpacing = new double[nodes];
    build(1, 0, order.length, workers);
  }

  /**
   * A tree over new cells, with each one's spacing: its squared distance to the nearest cell before
   * it. Cells whose spacing is above some distance are an even sample of all the cells, that far
   * apart.
   */
  static CellTree measuring(CellTable cells, double[] metric) {
    CellTree tree = new CellTree(cells.points(), metric, Workers.ALL);
    // In tree order, one search leaves the cache warm for the next.
    Workers.ALL.chunks(
        cells.count(),
        (from, to) -> {
          Nearest nearest = new Nearest(1);
          for (int k = from; k < to; k++) {
            int cell = tree.order[k];
            tree.search(cells.points(), cell, Filter.before(cell), nearest);
            tree.spacings[cell] = cell == 0 ? Double.MAX_VALUE : nearest.farthest();
          }
        });
    tree.widestSpacing(1, 0, cells.count());

    return tree;
  }

  /**
   * Which cells a search may return. Distances are squared.
   *
   * @param before only cells before this one
   * @param beyond only cells farther than this
   * @param halo any such cell this near
   * @param reach and farther by this many times its own spacing
   */
  public record Filter(int before, double beyond, double halo, double reach) {
    /** Every cell before an index. */
    public static Filter before(int index) {
      return new Filter(index, -1, Double.POSITIVE_INFINITY, 0);
    }

    /**
     * What cells are ranked by: the distance, stretched to infinity as it nears the cell's limit.
     */
    double remoteness(double distance, double spacing) {
      return distance / (1 - distance / limit(spacing));
    }

    boolean isEndless() {
      return halo == Double.POSITIVE_INFINITY;
    }

    /** The farthest that a cell of some spacing may be. */
    double limit(double spacing) {
      return halo + reach * spacing;
    }
  }

  /** The squared distance from a point to a cell. */
  public double distance(Points points, int point, int cell) {
    double distance = 0;
    for (int a = 0; a < metric.length; a++) {
      double gap = metric[a] * (cellPoints.get(cell, a) - points.get(point, a));
      distance += gap * gap;
    }
    return distance;
  }

  public Points points() {
    return cellPoints;
  }

  double spacing(int cell) {
    return spacings[cell];
  }

  /** Refills {@code nearest} with the admitted cells that are nearest to a point. */
  public void search(Points points, int point, Filter filter, Nearest nearest) {
    nearest.clear();
    visit(1, 0, order.length, scale(points, point), filter, nearest);
  }

  /** The cell that is nearest to each of some points. */
  public int[] nearestTo(Points points) {
    Nearest nearest = new Nearest(1);
    Filter any = Filter.before(order.length);
    return IntStream.range(0, points.count())
        .map(
            point -> {
              search(points, point, any, nearest);
              return nearest.cell(0);
            })
        .toArray();
  }

  /** The cell at a place in the tree's own order, in which neighbours mostly follow each other. */
  public int inOrder(int place) {
    return order[place];
  }

  /** Hears of cells, with their squared distances, for as long as it returns true. */
  @FunctionalInterface
  public interface Visitor {
    boolean visit(int cell, double distance);
  }

  /**
   * Visits the cells nearer than a squared distance, and tells whether the visitor let it finish.
   */
  public boolean within(Points points, int point, double radius, Visitor visitor) {
    return within(1, 0, order.length, scale(points, point), radius, visitor);
  }

  /** Whether at least this many cells are nearer than a squared distance. */
  public boolean hasWithin(Points points, int point, double radius, int count) {
    return countWithin(1, 0, order.length, scale(points, point), radius, count) >= count;
  }

  /** Counts a node's cells within a squared distance, but may stop once it has enough. */
  private int countWithin(int node, int from, int to, double[] target, double radius, int enough) {
    if (farthest(node, target) < radius) {
      return to - from;
    }
    int found = 0;
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        found += distanceInOrder(k, target) < radius ? 1 : 0;
      }
      return found;
    }
    int middle = (from + to) >>> 1;
    double left = distance(2 * node, target);
    double right = distance(2 * node + 1, target);
    for (int turn = 0; turn < 2 && found < enough; turn++) {
      boolean goesLeft = (left <= right) == (turn == 0);
      if ((goesLeft ? left : right) < radius) {
        found +=
            countWithin(
                goesLeft ? 2 * node : 2 * node + 1,
                goesLeft ? from : middle,
                goesLeft ? middle : to,
                target,
                radius,
                enough - found);
      }
    }
    return found;
  }

  private boolean within(
      int node, int from, int to, double[] target, double radius, Visitor visitor) {
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        double distance = distanceInOrder(k, target);
        if (distance < radius && !visitor.visit(order[k], distance)) {
          return false;
        }
      }
      return true;
    }
    int middle = (from + to) >>> 1;
    double left = distance(2 * node, target);
    double right = distance(2 * node + 1, target);
    for (int turn = 0; turn < 2; turn++) {
      boolean goesLeft = (left <= right) == (turn == 0);
      if ((goesLeft ? left : right) < radius
          && !within(
              goesLeft ? 2 * node : 2 * node + 1,
              goesLeft ? from : middle,
              goesLeft ? middle : to,
              target,
              radius,
              visitor)) {
        return false;
      }
    }
    return true;
  }

  private double[] scale(Points points, int point) {
    double[] target = new double[dimension];
    for (int a = 0; a < metric.length; a++) {
      target[a] = points.get(point, a) * metric[a];
    }
    return target;
  }

  private double distanceInOrder(int place, double[] target) {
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

  private void visit(int node, int from, int to, double[] target, Filter filter, Nearest nearest) {
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        double distance = distanceInOrder(k, target);
        if (distance <= nearest.bound()
            && distance > filter.beyond()
            && order[k] < filter.before()) {
          offer(order[k], distance, filter, nearest);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double left = distance(2 * node, target);
    double right = distance(2 * node + 1, target);
    for (int turn = 0; turn < 2; turn++) {
      boolean goesLeft = (left <= right) == (turn == 0);
      int child = goesLeft ? 2 * node : 2 * node + 1;
      double distance = goesLeft ? left : right;
      if (distance <= nearest.bound()
          && firstCell[child] < filter.before()
          && (filter.isEndless() || distance < filter.limit(widestSpacing[child]))) {
        visit(child, goesLeft ? from : middle, goesLeft ? middle : to, target, filter, nearest);
      }
    }
  }

  private void offer(int cell, double distance, Filter filter, Nearest nearest) {
    if (filter.isEndless()) {
      nearest.offer(cell, distance);
    } else if (distance < filter.limit(spacings[cell])) {
      nearest.offer(cell, filter.remoteness(distance, spacings[cell]));
    }
  }

  /** The squared distance to a node's box. */
  private double distance(int node, double[] target) {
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
  private double farthest(int node, double[] target) {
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

  /** Works out, and keeps, the widest spacing among a node's cells. */
  private double widestSpacing(int node, int from, int to) {
    int middle = (from + to) >>> 1;
    widestSpacing[node] =
        to - from <= LEAF
            ? Arrays.stream(order, from, to).mapToDouble(i -> spacings[i]).max().orElse(0)
            : Math.max(
                widestSpacing(2 * node, from, middle), widestSpacing(2 * node + 1, middle, to));
    return widestSpacing[node];
  }
}
