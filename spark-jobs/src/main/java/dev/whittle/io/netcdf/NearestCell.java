package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.io.netcdf.format.Box;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** Finds the cell of a grid that is nearest to a place. */
interface NearestCell extends Serializable {
  /** The cell's position in the grid's list of cells. */
  int nearest(double lon, double lat);

  /** The usual distance between neighbouring cells in degrees, the finer way. At most 180. */
  double spacing();

  /**
   * The cell for each row and column of a global raster of square pixels, which begins at the South
   * Pole and 180°W. This is much faster than asking for each pixel's {@link #nearest}.
   */
  IntBinaryOperator atPixels(int rows);

  static NearestCell of(VariableTable cells, Box layer) {
    if (!cells.isRectilinear()) {
      return new PointTree(
          cells.file().name(), cells.lon().numbers(layer), cells.lat().numbers(layer));
    }
    return new Rectilinear(Axis.of(cells.lon(), layer, true), Axis.of(cells.lat(), layer, false));
  }

  /** A grid of meridians and parallels, where a place belongs to the cell that contains it. */
  final class Rectilinear implements NearestCell {
    private static final long serialVersionUID = 1L;
    private final Axis lons;
    private final Axis lats;

    private Rectilinear(Axis lons, Axis lats) {
      this.lons = lons;
      this.lats = lats;
    }

    @Override
    public int nearest(double lon, double lat) {
      return lons.nearest(lon) + lats.nearest(lat);
    }

    @Override
    public double spacing() {
      return Math.min(lons.spacing(), lats.spacing());
    }

    @Override
    public IntBinaryOperator atPixels(int rows) {
      int[] ofRow = new int[rows];
      int[] ofColumn = new int[2 * rows];
      Arrays.setAll(ofRow, row -> lats.nearest((row + 0.5) * 180 / rows - 90));
      Arrays.setAll(ofColumn, column -> lons.nearest((column + 0.5) * 180 / rows - 180));
      return (row, column) -> ofRow[row] + ofColumn[column];
    }
  }

  /** Sorted coordinates, each with its share of a cell's position. */
  final class Axis implements Serializable {
    private static final long serialVersionUID = 1L;
    private final double[] sorted;
    private final int[] offsets;
    private final boolean cyclic;

    private Axis(double[] sorted, int[] offsets, boolean cyclic) {
      this.sorted = sorted;
      this.offsets = offsets;
      this.cyclic = cyclic;
    }

    private static Axis of(CellColumn column, Box layer, boolean cyclic) {
      int axis = column.axes()[0];
      long[] count = new long[layer.rank()];
      Arrays.setAll(count, d -> d == axis ? layer.count()[d] : 1);
      double[] values =
          Arrays.stream(column.numbers(new Box(layer.start(), count)))
              .map(v -> cyclic ? wrap(v) : v)
              .toArray();
      int[] order =
          IntStream.range(0, values.length)
              .filter(i -> Double.isFinite(values[i]))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> values[i]))
              .mapToInt(i -> i)
              .toArray();
      if (order.length == 0) {
        throw new BadInputException(
            "The mask %s has no valid %s. Use another file.", column.file(), column.name());
      }
      int stride = (int) layer.strides(1)[axis];
      return new Axis(
          Arrays.stream(order).mapToDouble(i -> values[i]).toArray(),
          Arrays.stream(order).map(i -> i * stride).toArray(),
          cyclic);
    }

    private int nearest(double coordinate) {
      double at = cyclic ? wrap(coordinate) : coordinate;
      int found = Arrays.binarySearch(sorted, at);
      int next = found >= 0 ? found : -found - 1;
      int above = next % sorted.length;
      int below = Math.floorMod(next - 1, sorted.length);
      return offsets[distance(at, below) < distance(at, above) ? below : above];
    }

    /** The mean of the gaps near the median, in which the rounding of floats cancels. */
    private double spacing() {
      double[] gaps =
          IntStream.range(1, sorted.length)
              .mapToDouble(i -> sorted[i] - sorted[i - 1])
              .filter(gap -> gap > 0 && gap < 180)
              .sorted()
              .toArray();
      return Arrays.stream(gaps)
          .filter(gap -> Math.abs(gap / gaps[gaps.length / 2] - 1) < 0.1)
          .average()
          .orElse(180);
    }

    private double distance(double at, int index) {
      double apart = Math.abs(at - sorted[index]);
      return cyclic ? Math.min(apart, 360 - apart) : apart;
    }

    private static double wrap(double lon) {
      return lon - 360 * Math.floor(lon / 360);
    }
  }
}
