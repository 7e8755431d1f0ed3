package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A k-d tree over cells, in a metric that scales each coordinate. Thread-safe once built. */
public final class CellTree implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int LEAF = 16;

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
    this.dimension = metric.length;
    this.metric = metric;
    this.cellPoints = points;
    this.spacings = new double[points.count()];
    this.order = IntStream.range(0, points.count()).toArray();
    this.scaled = new double[order.length * dimension];
    Arrays.setAll(scaled, k -> points.coordinates()[k] * metric[k % dimension]);
    int nodes = 4 * Integer.highestOneBit(order.length / LEAF + 1);
    low = new double[nodes * dimension];
    high = new double[nodes * dimension];
    firstCell = new int[nodes];
    widestSpacing = new double[nodes];
    build(1, 0, order.length);
    summarize(1, 0, order.length);
  }

  /**
   * A tree over new cells, with each one's spacing: its squared distance to the nearest cell before
   * it. Cells whose spacing is above some distance are an even sample of all the cells, that far
   * apart.
   */
  static CellTree measuring(CellTable cells, double[] metric) {
    CellTree tree = new CellTree(cells.points(), metric);
    int chunk = 4096;
    // In tree order, one search leaves the cache warm for the next.
    IntStream.range(0, (cells.count() + chunk - 1) / chunk)
        .parallel()
        .forEach(
            part -> {
              Nearest nearest = new Nearest(1);
              for (int k = part * chunk; k < Math.min(cells.count(), (part + 1) * chunk); k++) {
                int cell = tree.order[k];
                tree.search(cells.points(), cell, Filter.before(cell), nearest);
                tree.spacings[cell] = cell == 0 ? Double.MAX_VALUE : nearest.farthest();
              }
            });
    tree.summarize(1, 0, cells.count());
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

    boolean admits(int cell, double distance, double spacing) {
      return cell < before && distance < limit(spacing);
    }

    /**
     * What cells are ranked by: the distance, stretched to infinity as it nears the cell's limit.
     */
    double remoteness(double distance, double spacing) {
      return distance / (1 - distance / limit(spacing));
    }

    /** The farthest that a cell of some spacing may be. */
    double limit(double spacing) {
      return halo + reach * spacing;
    }
  }

  /** The squared distance from a point to a cell. */
  public double distance(Points points, int point, int cell) {
    double distance = 0;
    for (int a = 0; a < dimension; a++) {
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
    int[] found = {0};
    return !within(points, point, radius, (cell, distance) -> ++found[0] < count);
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
    for (int a = 0; a < dimension; a++) {
      target[a] = points.get(point, a) * metric[a];
    }
    return target;
  }

  private double distanceInOrder(int place, double[] target) {
    double distance = 0;
    for (int a = 0; a < dimension; a++) {
      double gap = scaled[place * dimension + a] - target[a];
      distance += gap * gap;
    }
    return distance;
  }

  private void visit(int node, int from, int to, double[] target, Filter filter, Nearest nearest) {
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        double distance = distanceInOrder(k, target);
        if (distance <= nearest.bound()
            && distance > filter.beyond()
            && filter.admits(order[k], distance, spacings[order[k]])) {
          nearest.offer(order[k], filter.remoteness(distance, spacings[order[k]]));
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
          && filter.admits(firstCell[child], distance, widestSpacing[child])) {
        visit(child, goesLeft ? from : middle, goesLeft ? middle : to, target, filter, nearest);
      }
    }
  }

  private double distance(int node, double[] target) {
    double distance = 0;
    for (int a = 0; a < dimension; a++) {
      double below = low[node * dimension + a] - target[a];
      double above = target[a] - high[node * dimension + a];
      double gap = below > 0 ? below : above > 0 ? above : 0;
      distance += gap * gap;
    }
    return distance;
  }

  private void build(int node, int from, int to) {
    int widest = 0;
    for (int a = 0; a < dimension; a++) {
      double smallest = Double.POSITIVE_INFINITY;
      double largest = Double.NEGATIVE_INFINITY;
      for (int k = from; k < to; k++) {
        smallest = Math.min(smallest, scaled[k * dimension + a]);
        largest = Math.max(largest, scaled[k * dimension + a]);
      }
      low[node * dimension + a] = smallest;
      high[node * dimension + a] = largest;
      widest =
          largest - smallest > high[node * dimension + widest] - low[node * dimension + widest]
              ? a
              : widest;
    }
    if (to - from > LEAF) {
      int middle = (from + to) >>> 1;
      partition(from, to - 1, middle, widest);
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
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

  private void summarize(int node, int from, int to) {
    if (to - from <= LEAF) {
      firstCell[node] = Arrays.stream(order, from, to).min().orElse(Integer.MAX_VALUE);
      widestSpacing[node] =
          Arrays.stream(order, from, to).mapToDouble(i -> spacings[i]).max().orElse(0);
    } else {
      int middle = (from + to) >>> 1;
      summarize(2 * node, from, middle);
      summarize(2 * node + 1, middle, to);
      firstCell[node] = Math.min(firstCell[2 * node], firstCell[2 * node + 1]);
      widestSpacing[node] = Math.max(widestSpacing[2 * node], widestSpacing[2 * node + 1]);
    }
  }
}
