package dev.whittle.graph.snap;

import dev.whittle.BadInputException;
import dev.whittle.graph.Earth;
import dev.whittle.graph.Graph;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the node or segment nearest to a position, exactly, in logarithmic time. It is a tree of
 * boxes around great-circle arcs in three dimensions, so that the date line and the poles are not
 * special. A node is an arc of no length. Ties go to the lower index. Immutable and thread-safe.
 */
final class Snapper implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LEAF = 8;

  /** The index of a node or segment, and the distance to it. */
  record Snap(int index, double metres) {}

  /** The unit vectors of each arc's two ends. A branch of the tree is a range of arcs. */
  private final double[] arcs;

  private final int[] owners;

  /** Three minima, then three maxima. The root is box 1; box i holds boxes 2i and 2i + 1. */
  private final double[] boxes;

  private Snapper(double[] lonLats, int[] owners) {
    if (owners.length == 0) {
      throw noPositions();
    }
    this.owners = owners;
    arcs = new double[6 * owners.length];
    for (int end = 0; end < 2 * owners.length; end++) {
      Earth.toVector(lonLats[2 * end], lonLats[2 * end + 1], arcs, 3 * end);
    }
    boxes = new double[6 * 4 * Integer.highestOneBit(owners.length / LEAF + 1)];
    build(1, 0, owners.length, new SplittableRandom(0));
  }

  static BadInputException noPositions() {
    return new BadInputException(
        "The graph has no positions to snap to. Add a node table with lon and lat.");
  }

  /** Snaps to the nodes that have a position. */
  static Snapper toNodes(Graph graph) {
    int[] placed =
        IntStream.range(0, graph.nodeCount()).filter(n -> !Double.isNaN(graph.lon(n))).toArray();
    double[] lonLats = new double[4 * placed.length];
    Arrays.setAll(
        lonLats, at -> at % 2 == 0 ? graph.lon(placed[at / 4]) : graph.lat(placed[at / 4]));
    return new Snapper(lonLats, placed);
  }

  /** Snaps to segments, along their shapes. */
  static Snapper toSegments(Graph graph) {
    return toLines(graph.segmentCount(), graph::shapes);
  }

  /** Snaps to links, along their courses. */
  static Snapper toLinks(Graph graph) {
    return toLines(graph.links().count(), link -> List.of(graph.course(link)));
  }

  static Snapper toLines(int count, IntFunction<List<double[]>> shapes) {
    DoubleStream.Builder lonLats = DoubleStream.builder();
    IntStream.Builder owners = IntStream.builder();
    for (int owner = 0; owner < count; owner++) {
      for (double[] shape : shapes.apply(owner)) {
        for (int at = 2; at < shape.length; at += 2) {
          lonLats.add(shape[at - 2]).add(shape[at - 1]).add(shape[at]).add(shape[at + 1]);
          owners.add(owner);
        }
      }
    }
    return new Snapper(lonLats.build().toArray(), owners.build().toArray());
  }

  /**
   * One straight piece of a line, as seen from a position.
   *
   * @param bearing its direction in degrees east of north, or NaN if it has no length
   */
  record Piece(int index, double metres, double bearing) {}

  /** Every piece within some metres of a position. */
  List<Piece> within(double lon, double lat, double metres) {
    List<Piece> pieces = new ArrayList<>();
    new Search(lon, lat)
        .gather(1, 0, owners.length, Math.pow(metres / Earth.RADIUS_METRES, 2), pieces);
    return pieces;
  }

  /** What lies nearest to a position in degrees. */
  Snap nearest(double lon, double lat) {
    if (!Double.isFinite(lon) || !(Math.abs(lat) <= 90)) {
      throw new BadInputException("lon %s, lat %s is not a position. Give degrees.", lon, lat);
    }
    Search search = new Search(lon, lat);
    search.visit(1, 0, owners.length);
    return new Snap(search.owner, Earth.metres(search.best));
  }

  private void build(int box, int from, int to, SplittableRandom random) {
    int at = 6 * box;
    Arrays.fill(boxes, at, at + 3, Double.POSITIVE_INFINITY);
    Arrays.fill(boxes, at + 3, at + 6, Double.NEGATIVE_INFINITY);
    for (int a = 6 * from; a < 6 * to; a += 6) {
      // An arc leaves its chord c by at most c²/4; the constant covers rounding.
      double bulge = squaredDistance(arcs, a, arcs, a + 3) / 4 + 1e-15;
      for (int axis = 0; axis < 3; axis++) {
        double first = arcs[a + axis];
        double second = arcs[a + 3 + axis];
        boxes[at + axis] = Math.min(boxes[at + axis], Math.min(first, second) - bulge);
        boxes[at + 3 + axis] = Math.max(boxes[at + 3 + axis], Math.max(first, second) + bulge);
      }
    }
    if (to - from > LEAF) {
      int widest = 0;
      for (int axis = 1; axis < 3; axis++) {
        if (boxes[at + 3 + axis] - boxes[at + axis] > boxes[at + 3 + widest] - boxes[at + widest]) {
          widest = axis;
        }
      }
      int middle = (from + to) >>> 1;
      select(from, to - 1, middle, widest, random);
      build(2 * box, from, middle, random);
      build(2 * box + 1, middle, to, random);
    }
  }

  /** Hoare's selection: puts the arcs before {@code rank} below the rest along an axis. */
  private void select(int first, int last, int rank, int axis, SplittableRandom random) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = centre(random.nextInt(low, high + 1), axis);
      int i = low;
      int j = high;
      while (i <= j) {
        while (centre(i, axis) < pivot) {
          i++;
        }
        while (centre(j, axis) > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }

  private double centre(int arc, int axis) {
    return arcs[6 * arc + axis] + arcs[6 * arc + 3 + axis];
  }

  private void swap(int i, int j) {
    int owner = owners[i];
    owners[i] = owners[j];
    owners[j] = owner;
    for (int k = 0; k < 6; k++) {
      double value = arcs[6 * i + k];
      arcs[6 * i + k] = arcs[6 * j + k];
      arcs[6 * j + k] = value;
    }
  }

  private static double squaredDistance(double[] a, int i, double[] b, int j) {
    double x = a[i] - b[j];
    double y = a[i + 1] - b[j + 1];
    double z = a[i + 2] - b[j + 2];
    return x * x + y * y + z * z;
  }

  /** One query. Distances are squared chords. */
  private final class Search {
    private final double[] point = new double[3];
    private double best = Double.POSITIVE_INFINITY;
    private int owner;

    Search(double lon, double lat) {
      Earth.toVector(lon, lat, point, 0);
    }

    void visit(int box, int from, int to) {
      if (to - from <= LEAF) {
        for (int arc = from; arc < to; arc++) {
          double distance = toArc(6 * arc);
          if (distance < best || (distance == best && owners[arc] < owner)) {
            best = distance;
            owner = owners[arc];
          }
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double left = toBox(2 * box);
      double right = toBox(2 * box + 1);
      if (left <= right && left <= best) {
        visit(2 * box, from, middle);
      }
      if (right <= best) {
        visit(2 * box + 1, middle, to);
      }
      if (left > right && left <= best) {
        visit(2 * box, from, middle);
      }
    }

    void gather(int box, int from, int to, double limit, List<Piece> pieces) {
      if (toBox(box) > limit) {
        return;
      }
      if (to - from > LEAF) {
        int middle = (from + to) >>> 1;
        gather(2 * box, from, middle, limit, pieces);
        gather(2 * box + 1, middle, to, limit, pieces);
        return;
      }
      for (int arc = from; arc < to; arc++) {
        double distance = toArc(6 * arc);
        if (distance <= limit) {
          pieces.add(new Piece(owners[arc], Earth.metres(distance), bearing(6 * arc)));
        }
      }
    }

    /**
     * An arc's chord, projected on east and north here. Both are scaled by the cosine of the
     * latitude.
     */
    private double bearing(int at) {
      double dx = arcs[at + 3] - arcs[at];
      double dy = arcs[at + 4] - arcs[at + 1];
      double dz = arcs[at + 5] - arcs[at + 2];
      double east = point[0] * dy - point[1] * dx;
      double north = (1 - point[2] * point[2]) * dz - point[2] * (point[0] * dx + point[1] * dy);
      return east == 0 && north == 0 ? Double.NaN : Math.toDegrees(Math.atan2(east, north));
    }

    private double toBox(int box) {
      double sum = 0;
      for (int axis = 0; axis < 3; axis++) {
        double below = boxes[6 * box + axis] - point[axis];
        double above = point[axis] - boxes[6 * box + 3 + axis];
        double gap = below > 0 ? below : above > 0 ? above : 0;
        sum += gap * gap;
      }
      return sum;
    }

    private double toArc(int at) {
      double toStart = squaredDistance(point, 0, arcs, at);
      double toEnd = squaredDistance(point, 0, arcs, at + 3);
      double chord = squaredDistance(arcs, at, arcs, at + 3);
      // The spherical law of cosines, in chords: the foot is inside if both base angles are acute.
      if (toEnd >= toStart + chord * (1 - toStart / 2)
          || toStart >= toEnd + chord * (1 - toEnd / 2)) {
        return Math.min(toStart, toEnd);
      }
      // a × (b − a) keeps the digits that a × b loses on a short arc.
      double dx = arcs[at + 3] - arcs[at];
      double dy = arcs[at + 4] - arcs[at + 1];
      double dz = arcs[at + 5] - arcs[at + 2];
      double nx = arcs[at + 1] * dz - arcs[at + 2] * dy;
      double ny = arcs[at + 2] * dx - arcs[at] * dz;
      double nz = arcs[at] * dy - arcs[at + 1] * dx;
      double height = nx * point[0] + ny * point[1] + nz * point[2];
      double sine2 = height * height / (nx * nx + ny * ny + nz * nz);
      return sine2 <= 1 ? 2 * sine2 / (1 + Math.sqrt(1 - sine2)) : Math.min(toStart, toEnd);
    }
  }
}
