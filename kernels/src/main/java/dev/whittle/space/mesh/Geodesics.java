package dev.whittle.space.mesh;

import dev.whittle.linalg.DoubleArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Distances by a front that crosses faces as well as edges (Novotni and Klein, 2002). Two corners'
 * distances place the source in their face's plane, and the third corner is measured from there.
 * The error falls with the size of the faces, and is largest behind obtuse angles.
 */
final class Geodesics {
  private final Mesh mesh;

  /** The corners at each vertex, as linked lists that end in -1. A corner is 3 · face + c. */
  private final int[] first;

  private final int[] next;

  private record Arrival(double distance, int vertex) {}

  Geodesics(Mesh mesh) {
    this.mesh = mesh;
    first = new int[mesh.vertexCount()];
    next = new int[3 * mesh.faceCount()];
    Arrays.fill(first, -1);
    for (int c = 0; c < next.length; c++) {
      int vertex = mesh.corner(c / 3, c % 3);
      next[c] = first[vertex];
      first[vertex] = c;
    }
  }

  /** A vertex whose distance falls is visited again, as it must be behind an obtuse angle. */
  double[] from(int source) {
    double[] distances = DoubleArrays.filled(first.length, Double.POSITIVE_INFINITY);
    distances[source] = 0;
    PriorityQueue<Arrival> front =
        new PriorityQueue<>(Comparator.comparingDouble(Arrival::distance));
    front.add(new Arrival(0, source));
    BitSet visited = new BitSet();
    while (!front.isEmpty()) {
      Arrival arrival = front.remove();
      if (arrival.distance > distances[arrival.vertex]) {
        continue;
      }
      visited.set(arrival.vertex);
      for (int c = first[arrival.vertex]; c >= 0; c = next[c]) {
        for (int step = 1; step <= 2; step++) {
          int target = mesh.corner(c / 3, (c + step) % 3);
          int other = mesh.corner(c / 3, (c + 3 - step) % 3);
          double distance =
              across(
                  mesh.side(c / 3, c, c + 3 - step),
                  mesh.side(c / 3, c, c + step),
                  arrival.distance,
                  visited.get(other) ? distances[other] : Double.POSITIVE_INFINITY);
          if (distance < distances[target] * (1 - 1e-9)) {
            distances[target] = distance;
            front.add(new Arrival(distance, target));
          }
        }
      }
    }
    return distances;
  }

  /** The base runs along x from the near corner, with the target above it and the source below. */
  private static double across(Vector3D base, Vector3D toTarget, double near, double far) {
    double length = base.getNorm();
    double x = toTarget.dotProduct(base) / length;
    double y = toTarget.crossProduct(base).getNorm() / length;
    double sourceX = (near * near - far * far + length * length) / (2 * length);
    double depth = Math.sqrt(near * near - sourceX * sourceX);
    double crossing = sourceX + (x - sourceX) * depth / (depth + y);
    return crossing >= 0 && crossing <= length
        ? Math.hypot(x - sourceX, y + depth)
        : near + toTarget.getNorm();
  }
}
