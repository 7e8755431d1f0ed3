package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A k-d tree of unit vectors, for grids whose cells each have their own longitude and latitude. */
final class PointTree implements NearestCell {
  private static final long serialVersionUID = 1L;

  /** x, y and z of each cell in turn. */
  private final float[] xyz;

  /** The cells that have a place. The middle of each range splits it, along x, y and z in turn. */
  private final int[] tree;

  PointTree(String file, double[] lons, double[] lats) {
    tree =
        IntStream.range(0, lons.length).filter(i -> Double.isFinite(lons[i] + lats[i])).toArray();
    if (tree.length == 0) {
      throw new BadInputException(
          "The mask %s has no cell with a valid place. Use another file.", file);
    }
    xyz = new float[3 * lons.length];
    for (int cell : tree) {
      System.arraycopy(unitVector(lons[cell], lats[cell]), 0, xyz, 3 * cell, 3);
    }
    build(0, tree.length, 0, new long[tree.length]);
  }

  @Override
  public int nearest(double lon, double lat) {
    return search(unitVector(lon, lat), 0, tree.length, 0, tree[0]);
  }

  private void build(int from, int to, int axis, long[] keys) {
    if (to - from < 2) {
      return;
    }
    for (int i = from; i < to; i++) {
      // The high half orders like the coordinate, and the low half carries the cell.
      int bits = Float.floatToIntBits(xyz[3 * tree[i] + axis]);
      keys[i] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | tree[i];
    }
    Arrays.sort(keys, from, to);
    for (int i = from; i < to; i++) {
      tree[i] = (int) keys[i];
    }
    int middle = (from + to) >>> 1;
    build(from, middle, (axis + 1) % 3, keys);
    build(middle + 1, to, (axis + 1) % 3, keys);
  }

  private int search(float[] point, int from, int to, int axis, int bestSoFar) {
    if (from >= to) {
      return bestSoFar;
    }
    int middle = (from + to) >>> 1;
    int cell = tree[middle];
    int best = squaredChord(point, cell) < squaredChord(point, bestSoFar) ? cell : bestSoFar;
    double gap = (double) point[axis] - xyz[3 * cell + axis];
    int next = (axis + 1) % 3;
    best =
        gap < 0
            ? search(point, from, middle, next, best)
            : search(point, middle + 1, to, next, best);
    if (gap * gap >= squaredChord(point, best)) {
      return best;
    }
    return gap < 0
        ? search(point, middle + 1, to, next, best)
        : search(point, from, middle, next, best);
  }

  private double squaredChord(float[] point, int cell) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double apart = (double) point[axis] - xyz[3 * cell + axis];
      sum += apart * apart;
    }
    return sum;
  }

  private static float[] unitVector(double lon, double lat) {
    double east = Math.toRadians(lon);
    double north = Math.toRadians(lat);
    return new float[] {
      (float) (Math.cos(north) * Math.cos(east)),
      (float) (Math.cos(north) * Math.sin(east)),
      (float) Math.sin(north)
    };
  }
}
