package dev.whittle.inference.local;

import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Searches of a k-d tree over cells, in a metric that scales each coordinate. Thread-safe once
 * built.
 */
public final class CellTree implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int LEAF = Boxes.LEAF;

  private final double[] metric;
  private final Points cellPoints;
  private final Boxes boxes;
  private final int[] order;
  private final double[] spacings;

  /** For each node, the widest spacing among its cells. */
  private final double[] widestSpacing;

  /** A tree in which every point may serve at any distance. */
  public CellTree(Points points, double[] metric) {
    this(points, metric, Workers.ONE);
  }

  /** The same tree, whoever builds it. */
  public CellTree(Points points, double[] metric, Workers workers) {
    this.metric = metric;
    this.cellPoints = points;
    this.boxes = new Boxes(points, metric, workers);
    this.order = boxes.order;
    this.spacings = new double[points.count()];
    this.widestSpacing = new double[boxes.count()];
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
    visit(1, 0, order.length, boxes.scale(points, point), filter, nearest);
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
    return within(1, 0, order.length, boxes.scale(points, point), radius, visitor);
  }

  /** Whether at least this many cells are nearer than a squared distance. */
  public boolean hasWithin(Points points, int point, double radius, int count) {
    return countWithin(1, 0, order.length, boxes.scale(points, point), radius, count) >= count;
  }

  /** Counts a node's cells within a squared distance, but may stop once it has enough. */
  private int countWithin(int node, int from, int to, double[] target, double radius, int enough) {
    if (boxes.farthest(node, target) < radius) {
      return to - from;
    }
    int found = 0;
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        found += boxes.distanceInOrder(k, target) < radius ? 1 : 0;
      }
      return found;
    }
    int middle = (from + to) >>> 1;
    double left = boxes.distance(2 * node, target);
    double right = boxes.distance(2 * node + 1, target);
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
        double distance = boxes.distanceInOrder(k, target);
        if (distance < radius && !visitor.visit(order[k], distance)) {
          return false;
        }
      }
      return true;
    }
    int middle = (from + to) >>> 1;
    double left = boxes.distance(2 * node, target);
    double right = boxes.distance(2 * node + 1, target);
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

  private void visit(int node, int from, int to, double[] target, Filter filter, Nearest nearest) {
    if (to - from <= LEAF) {
      for (int k = from; k < to; k++) {
        double distance = boxes.distanceInOrder(k, target);
        if (distance <= nearest.bound()
            && distance > filter.beyond()
            && order[k] < filter.before()) {
          offer(order[k], distance, filter, nearest);
        }
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double left = boxes.distance(2 * node, target);
    double right = boxes.distance(2 * node + 1, target);
    for (int turn = 0; turn < 2; turn++) {
      boolean goesLeft = (left <= right) == (turn == 0);
      int child = goesLeft ? 2 * node : 2 * node + 1;
      double distance = goesLeft ? left : right;
      if (distance <= nearest.bound()
          && boxes.firstCell(child) < filter.before()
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
