package dev.whittle.io.mesh;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.space.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Vertices and faces as a file lists them, in either order. */
final class Polygons {
  /** Cutting a face takes up to the cube of its number of corners. */
  private static final int MAX_CORNERS = 1000;

  private final DoubleStream.Builder coordinates = DoubleStream.builder();
  private final IntStream.Builder corners = IntStream.builder();
  private final IntStream.Builder sizes = IntStream.builder();
  private int vertices;
  private int open;

  void vertex(double x, double y, double z) {
    coordinates.add(x).add(y).add(z);
    vertices++;
  }

  int vertexCount() {
    return vertices;
  }

  /** Adds a vertex, counted from 0, to the face that is being read. */
  void corner(int vertex) {
    corners.add(vertex);
    open++;
  }

  void endFace() {
    sizes.add(open);
    open = 0;
  }

  Mesh toMesh(Progress progress) {
    double[] positions = coordinates.build().toArray();
    int[] all = corners.build().toArray();
    int[] counts = sizes.build().toArray();
    IntStream.Builder triangles = IntStream.builder();
    for (int face = 0, at = 0; face < counts.length; at += counts[face++]) {
      if (counts[face] > MAX_CORNERS) {
        throw new BadInputException(
            "Face %d has %,d corners, but the limit is %,d. Export the mesh as triangles.",
            face + 1, counts[face], MAX_CORNERS);
      }
      int[] polygon = Arrays.copyOfRange(all, at, at + counts[face]);
      for (int vertex : polygon) {
        if (vertex < 0 || vertex >= vertices) {
          throw new BadInputException(
              "Face %d names vertex %d of %d, counted from 1. Export the mesh again.",
              face + 1, vertex + 1L, vertices);
        }
      }
      cut(polygon, positions, triangles);
    }
    long larger = Arrays.stream(counts).filter(count -> count > 3).count();
    long smaller = Arrays.stream(counts).filter(count -> count < 3).count();
    if (larger > 0) {
      progress.info("Cut %,d polygons into triangles.", larger);
    }
    if (smaller > 0) {
      progress.info("Left out %,d faces with fewer than three corners.", smaller);
    }
    return Mesh.of(positions, triangles.build().toArray(), progress);
  }

  /** Clips ears, so that a concave face is covered once. A convex one becomes a fan. */
  private static void cut(int[] polygon, double[] positions, IntStream.Builder triangles) {
    if (polygon.length == 3) {
      Arrays.stream(polygon).forEach(triangles);
      return;
    }
    List<Vector3D> places = new ArrayList<>();
    List<Integer> left = new ArrayList<>();
    for (int v : polygon) {
      places.add(new Vector3D(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]));
      left.add(v);
    }
    Vector3D sum = Vector3D.ZERO;
    for (int c = 2; c < polygon.length; c++) {
      sum = sum.add(spanned(places.get(0), places.get(c - 1), places.get(c)));
    }
    Vector3D normal = sum;
    while (left.size() >= 3) {
      int count = left.size();
      int ear =
          IntStream.rangeClosed(1, count)
              .map(c -> c % count)
              .filter(c -> isEar(places, c, normal))
              .findFirst()
              .orElse(1);
      triangles
          .add(left.get((ear + count - 1) % count))
          .add(left.get(ear))
          .add(left.get((ear + 1) % count));
      left.remove(ear);
      places.remove(ear);
    }
  }

  private static Vector3D spanned(Vector3D a, Vector3D b, Vector3D c) {
    return b.subtract(a).crossProduct(c.subtract(a));
  }

  private static boolean isEar(List<Vector3D> places, int corner, Vector3D normal) {
    Vector3D a = places.get((corner + places.size() - 1) % places.size());
    Vector3D b = places.get(corner);
    Vector3D c = places.get((corner + 1) % places.size());
    return spanned(a, b, c).dotProduct(normal) > 0
        && places.stream()
            .filter(p -> !p.equals(a) && !p.equals(b) && !p.equals(c))
            .noneMatch(
                p ->
                    spanned(a, b, p).dotProduct(normal) >= 0
                        && spanned(b, c, p).dotProduct(normal) >= 0
                        && spanned(c, a, p).dotProduct(normal) >= 0);
  }
}
