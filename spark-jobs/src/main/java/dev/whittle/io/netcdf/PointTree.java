package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** A k-d tree of unit vectors, for grids whose cells each have their own longitude and latitude. */
final class PointTree implements NearestCell {
  private static final long serialVersionUID = 2L;
  private static final int NO_CELL = -1;
  private static final int SPACING_SAMPLES = 1000;

  /** The side in pixels of the tiles that, far from every cell, take one cell as a whole. */
  private static final int TILE = 32;

  /** x, y and z of each cell in turn. */
  private final float[] xyz;

  /** The cells that have a place. The middle of each range splits it, along x, y and z in turn. */
  private final int[] tree;

  /** The corners of the box around all the cells. */
  private final float[] low = {1, 1, 1};

  private final float[] high = {-1, -1, -1};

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
      for (int axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], xyz[3 * cell + axis]);
        high[axis] = Math.max(high[axis], xyz[3 * cell + axis]);
      }
    }
    build(0, tree.length, 0, new long[tree.length]);
  }

  @Override
  public int nearest(double lon, double lat) {
    return new Search(unitVector(lon, lat), NO_CELL).best;
  }

  /** The median distance from a cell to the next, over a sample of cells. */
  @Override
  public double spacing() {
    double[] distances =
        IntStream.iterate(0, i -> i < tree.length, i -> i + 1 + tree.length / SPACING_SAMPLES)
            .map(i -> tree[i])
            .mapToDouble(
                cell -> new Search(Arrays.copyOfRange(xyz, 3 * cell, 3 * cell + 3), cell).degrees())
            .filter(degrees -> degrees > 0)
            .sorted()
            .toArray();
    return distances.length == 0 ? 180 : distances[distances.length / 2];
  }

  /** Most of the globe lies far from a regional grid, so there one search serves a whole tile. */
  @Override
  public IntBinaryOperator atPixels(int rows) {
    double pixel = 180.0 / rows;
    int[][] tiles = new int[(rows - 1) / TILE + 1][(2 * rows - 1) / TILE + 1];
    for (int r = 0; r < tiles.length; r++) {
      double lat = Math.min(90, (r + 0.5) * TILE * pixel - 90);
      for (int c = 0; c < tiles[r].length; c++) {
        Search centre = new Search(unitVector((c + 0.5) * TILE * pixel - 180, lat), NO_CELL);
        tiles[r][c] = centre.degrees() > 2 * TILE * pixel ? centre.best : NO_CELL;
      }
    }
    return (row, column) -> {
      int cell = tiles[row / TILE][column / TILE];
      return cell != NO_CELL
          ? cell
          : nearest((column + 0.5) * pixel - 180, (row + 0.5) * pixel - 90);
    };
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

  /** One search for the nearest cell. Of cells that are equally near, the first found wins. */
  private final class Search {
    private final float[] point;
    private final int excluded;

    /** Along each axis, how far the point lies outside the box of the range being searched. */
    private final double[] outside = new double[3];

    private int best = NO_CELL;
    private double least = Double.POSITIVE_INFINITY;

    Search(float[] point, int excluded) {
      this.point = point;
      this.excluded = excluded;
      Arrays.setAll(
          outside,
          k -> Math.max(0, Math.max((double) low[k] - point[k], (double) point[k] - high[k])));
      consider(tree[0]);
      visit(0, tree.length, 0);
    }

    private void consider(int cell) {
      double square = squaredChord(point, cell);
      if (cell != excluded && (square < least || best == NO_CELL)) {
        least = square;
        best = cell;
      }
    }

    private void visit(int from, int to, int axis) {
      if (from >= to
          || outside[0] * outside[0] + outside[1] * outside[1] + outside[2] * outside[2] >= least) {
        return;
      }
      int middle = (from + to) >>> 1;
      consider(tree[middle]);
      double gap = (double) point[axis] - xyz[3 * tree[middle] + axis];
      int next = (axis + 1) % 3;
      visit(gap < 0 ? from : middle + 1, gap < 0 ? middle : to, next);
      double before = outside[axis];
      outside[axis] = gap;
      visit(gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, next);
      outside[axis] = before;
    }

    /** The distance to the cell that was found, or 180 if there was none. */
    double degrees() {
      return Math.toDegrees(2 * Math.asin(Math.min(1, Math.sqrt(least) / 2)));
    }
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
