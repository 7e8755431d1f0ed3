package dev.whittle.space.mesh;

import dev.whittle.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Finds the nearest point of a mesh, with a tree of bounding boxes. It is thread-safe. */
public final class FaceLocator implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int LEAF = 8;

  private final Mesh mesh;

  /** Node 1 owns all of these faces, and nodes 2k and 2k + 1 own the halves of node k's. */
  private final int[] faces;

  /** For each node, its three lowest and then its three highest coordinates. */
  private final double[] boxes;

  /** A {@linkplain Mesh point of the mesh}, and how far from it the position was. */
  public record Location(int face, double u, double v, double distance) {}

  public FaceLocator(Mesh mesh) {
    this.mesh = mesh;
    faces = IntStream.range(0, mesh.faceCount()).toArray();
    boxes = new double[6 * 4 * (faces.length / LEAF + 1)];
    build(1, 0, faces.length);
  }

  private void build(int node, int from, int to) {
    int box = 6 * node;
    int widest = 0;
    for (int axis = 0; axis < 3; axis++) {
      boxes[box + axis] = Double.POSITIVE_INFINITY;
      boxes[box + 3 + axis] = Double.NEGATIVE_INFINITY;
      for (int c = 3 * from; c < 3 * to; c++) {
        double coordinate = mesh.coordinate(mesh.corner(faces[c / 3], c % 3), axis);
        boxes[box + axis] = Math.min(boxes[box + axis], coordinate);
        boxes[box + 3 + axis] = Math.max(boxes[box + 3 + axis], coordinate);
      }
      if (boxes[box + 3 + axis] - boxes[box + axis]
          > boxes[box + 3 + widest] - boxes[box + widest]) {
        widest = axis;
      }
    }
    if (to - from > LEAF) {
      sort(from, to, widest, boxes[box + widest], boxes[box + 3 + widest]);
      build(2 * node, from, (from + to) >>> 1);
      build(2 * node + 1, (from + to) >>> 1, to);
    }
  }

  /** Sorts faces by their first corners, as longs with the place above and the face below. */
  private void sort(int from, int to, int axis, double low, double high) {
    long[] keys = new long[to - from];
    Arrays.setAll(
        keys,
        k -> {
          double share =
              (mesh.coordinate(mesh.corner(faces[from + k], 0), axis) - low) / (high - low);
          return (long) (share * Integer.MAX_VALUE) << 32 | faces[from + k];
        });
    Arrays.sort(keys);
    for (int k = 0; k < keys.length; k++) {
      faces[from + k] = (int) keys[k];
    }
  }

  /** The point of the surface that is nearest to a position. */
  public Location nearest(double x, double y, double z) {
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < 1e50)) {
      throw new BadInputException(
          "The position (%s, %s, %s) must be finite, and below 1e50.", x, y, z);
    }
    double[] position = {x, y, z};
    return search(position, 1, 0, faces.length, onFace(new Vector3D(position), 0));
  }

  private Location search(double[] position, int node, int from, int to, Location bound) {
    if (gap(position, node) >= bound.distance) {
      return bound;
    }
    if (to - from <= LEAF) {
      Location best = bound;
      for (int k = from; k < to; k++) {
        Location candidate = onFace(new Vector3D(position), faces[k]);
        best = candidate.distance < best.distance ? candidate : best;
      }
      return best;
    }
    int middle = (from + to) >>> 1;
    int left = 2 * node;
    return gap(position, left) <= gap(position, left + 1)
        ? search(position, left + 1, middle, to, search(position, left, from, middle, bound))
        : search(position, left, from, middle, search(position, left + 1, middle, to, bound));
  }

  private double gap(double[] position, int node) {
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double outside =
          Math.max(
              0,
              Math.max(
                  boxes[6 * node + axis] - position[axis],
                  position[axis] - boxes[6 * node + 3 + axis]));
      square += outside * outside;
    }
    return Math.sqrt(square);
  }

  /** The foot of the perpendicular if it is inside the face, or else the nearest on a side. */
  private Location onFace(Vector3D position, int face) {
    Vector3D p = position.subtract(mesh.position(mesh.corner(face, 0)));
    Vector3D a = mesh.side(face, 0, 1);
    Vector3D b = mesh.side(face, 0, 2);
    Vector3D normal = a.crossProduct(b);
    double u = p.crossProduct(b).dotProduct(normal) / normal.getNormSq();
    double v = a.crossProduct(p).dotProduct(normal) / normal.getNormSq();
    double[] candidates = {u, v};
    if (u < 0 || v < 0 || u + v > 1) {
      double third = along(p.subtract(a), b.subtract(a));
      candidates = new double[] {along(p, a), 0, 0, along(p, b), 1 - third, third};
    }
    Location best = new Location(face, 0, 0, Double.POSITIVE_INFINITY);
    for (int k = 0; k < candidates.length; k += 2) {
      double distance = p.distance(new Vector3D(candidates[k], a, candidates[k + 1], b));
      best =
          distance < best.distance
              ? new Location(face, candidates[k], candidates[k + 1], distance)
              : best;
    }
    return best;
  }

  private static double along(Vector3D p, Vector3D side) {
    return Math.max(0, Math.min(1, p.dotProduct(side) / side.getNormSq()));
  }
}
