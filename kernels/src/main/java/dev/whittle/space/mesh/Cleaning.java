package dev.whittle.space.mesh;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.space.Checks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Makes a mesh of a list of triangles. What is kept stays in its order. */
final class Cleaning {
  /** A triangle whose height is below this share of its longest side has no area. */
  private static final double FLAT = 1e-10;

  /** Exporters round one vertex in several ways, to within this share of the mesh's width. */
  private static final double SAME_PLACE = 1e-8;

  private Cleaning() {}

  private record Face(int low, int middle, int high) {}

  private record Cell(long x, long y, long z) {}

  static Mesh clean(double[] positions, int[] triangles, Progress progress) {
    check(positions, triangles);
    int[] twins = firstTwins(positions, SAME_PLACE * width(positions, triangles));
    Set<Face> seen = new HashSet<>();
    IntStream.Builder kept = IntStream.builder();
    int flat = 0;
    for (int t = 0; t < triangles.length; t += 3) {
      int[] face = {twins[triangles[t]], twins[triangles[t + 1]], twins[triangles[t + 2]]};
      int[] sorted = face.clone();
      Arrays.sort(sorted);
      if (isFlat(positions, face)) {
        flat++;
      } else if (seen.add(new Face(sorted[0], sorted[1], sorted[2]))) {
        kept.add(face[0]).add(face[1]).add(face[2]);
      }
    }
    if (seen.isEmpty()) {
      throw new BadInputException(
          "The mesh has no triangle with an area. A cloud of points must be meshed first.");
    }
    int[] corners = kept.build().toArray();
    BitSet isUsed = new BitSet();
    Arrays.stream(corners).forEach(isUsed::set);
    int[] used = isUsed.stream().toArray();
    IntUnaryOperator renumbered = vertex -> Math.max(-1, Arrays.binarySearch(used, vertex));
    long distinct = IntStream.range(0, twins.length).filter(v -> twins[v] == v).count();
    report(
        progress, twins.length - distinct, "Merged %,d vertices into others at the same position.");
    report(progress, flat, "Left out %,d triangles that have no area.");
    report(progress, triangles.length / 3 - flat - seen.size(), "Left out %,d repeated triangles.");
    report(progress, distinct - used.length, "Left out %,d vertices that are on no face.");
    return new Mesh(
        IntStream.range(0, 3 * used.length)
            .mapToDouble(e -> positions[3 * used[e / 3] + e % 3])
            .toArray(),
        Arrays.stream(corners).map(renumbered).toArray(),
        Arrays.stream(twins).map(renumbered).toArray());
  }

  private static void report(Progress progress, long count, String format) {
    if (count > 0) {
      progress.info(format, count);
    }
  }

  private static void check(double[] positions, int[] triangles) {
    if (positions.length % 3 != 0 || triangles.length % 3 != 0) {
      throw new BadInputException("A mesh needs three numbers for each vertex and each triangle.");
    }
    for (int e = 0; e < positions.length; e++) {
      if (!(Math.abs(positions[e]) < 1e50)) {
        throw new BadInputException(
            "Vertex %d, counted from 0, has the coordinate %s. It must be finite, and below 1e50.",
            e / 3, positions[e]);
      }
    }
    for (int c = 0; c < triangles.length; c++) {
      if (!Checks.isIndex(triangles[c], positions.length / 3)) {
        throw new BadInputException(
            "Triangle %d names vertex %d, but there are %d vertices, counted from 0.",
            c / 3, triangles[c], positions.length / 3);
      }
    }
  }

  /** The longest side of the box around the triangles. */
  private static double width(double[] positions, int[] triangles) {
    return IntStream.range(0, 3)
        .mapToObj(
            axis ->
                Arrays.stream(triangles)
                    .mapToDouble(v -> positions[3 * v + axis])
                    .summaryStatistics())
        .mapToDouble(range -> range.getMax() - range.getMin())
        .max()
        .orElseThrow();
  }

  /**
   * For each vertex, an earlier one in one of the eight nearest cells of a fine grid, or itself.
   */
  private static int[] firstTwins(double[] positions, double cell) {
    Map<Cell, Integer> first = new HashMap<>();
    int[] twins = new int[positions.length / 3];
    for (int v = 0; v < twins.length; v++) {
      double x = positions[3 * v] / cell;
      double y = positions[3 * v + 1] / cell;
      double z = positions[3 * v + 2] / cell;
      twins[v] = v;
      for (int near = 0; near < 8 && twins[v] == v; near++) {
        twins[v] =
            first.getOrDefault(
                new Cell(
                    Math.round(x) - (near & 1),
                    Math.round(y) - ((near >> 1) & 1),
                    Math.round(z) - (near >> 2)),
                v);
      }
      if (twins[v] == v) {
        first.put(new Cell((long) Math.floor(x), (long) Math.floor(y), (long) Math.floor(z)), v);
      }
    }
    return twins;
  }

  private static boolean isFlat(double[] positions, int[] face) {
    Vector3D origin = Mesh.position(positions, face[0]);
    Vector3D a = Mesh.position(positions, face[1]).subtract(origin);
    Vector3D b = Mesh.position(positions, face[2]).subtract(origin);
    return a.crossProduct(b).getNorm()
        <= FLAT * Math.max(a.distanceSq(b), Math.max(a.getNormSq(), b.getNormSq()));
  }
}
