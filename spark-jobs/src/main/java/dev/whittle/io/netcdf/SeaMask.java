package dev.whittle.io.netcdf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.netcdf.format.Box;
import dev.whittle.io.netcdf.format.NetcdfFile;
import dev.whittle.io.netcdf.format.Tiling;
import dev.whittle.io.netcdf.format.Variable;
import dev.whittle.space.sphere.LandMask;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Tells sea from land by the nearest cell of a NetCDF grid. It holds one bit for each cell, and is
 * immutable and safe to broadcast.
 */
public final class SeaMask implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BATCH_CELLS = 1 << 18;

  /** A resampled mask has pixels of 1° to 1/60°. */
  private static final int MIN_ROWS = 180;

  private static final int MAX_ROWS = 10_800;

  private final NearestCell grid;
  private final long[] sea;

  private SeaMask(NearestCell grid, BitSet sea) {
    this.grid = grid;
    this.sea = sea.toLongArray();
  }

  /**
   * Reads a mask, and reports the rule that it chose. Of several times or depths, the first counts.
   *
   * @param variable null for the file's land mask or, if it has none, its obvious data variable
   */
  public static SeaMask read(
      Configuration conf, FileStatus status, @Nullable String variable, Progress progress) {
    try (NetcdfFile file = NetcdfFile.open(status.getPath(), status.getLen(), conf)) {
      String name =
          variable != null ? variable : SeaRule.maskIn(file).map(Variable::path).orElse(null);
      VariableTable cells = new VariableTable(file, NetcdfOptions.of(name));
      Box layer = new Box(cells.box().start(), cells.box().count().clone());
      Arrays.stream(cells.pooledAxes()).forEach(axis -> layer.count()[axis] = 1);
      requireSize(cells, layer);
      NearestCell grid = NearestCell.of(cells, layer);
      SeaRule rule = SeaRule.of(cells, layer);
      BitSet sea = new BitSet((int) layer.cells());
      Tiling batches = Tiling.of(layer, BATCH_CELLS);
      int cell = 0;
      for (long b = 0; b < batches.size(); b++) {
        for (double value : cells.value().numbers(batches.tile(b))) {
          sea.set(cell++, rule.isSea().test(value));
        }
      }
      String text =
          rule.description() + (layer.cells() < cells.box().cells() ? ", in its first layer" : "");
      if (sea.isEmpty()) {
        throw new BadInputException(
            "The mask %s keeps no cell: %s. Name another variable or file.", file.name(), text);
      }
      progress.info("Mask %s: %s (%,d of %,d cells).", file.name(), text, sea.cardinality(), cell);
      if (sea.cardinality() == cell) {
        progress.warn(
            "The mask %s has no land, and removes nothing. Name another variable or file.",
            file.name());
      } else if (!SeaRule.Census.of(cells, layer).global()) {
        progress.warn(
            "The mask %s does not cover the globe. Places beyond it take its nearest cell.",
            file.name());
      }
      return new SeaMask(grid, sea);
    }
  }

  /** Whether the cell nearest to a place is sea. Longitudes may be in any range. */
  public boolean keeps(double lon, double lat) {
    return isSea(grid.nearest(lon, lat));
  }

  /**
   * This mask on a global raster, with two pixels to a cell each way if that is within the limits.
   * The edges of regular cells are then edges of pixels, whether their centres or their corners lie
   * on round degrees.
   */
  public LandMask resample() {
    int rows = (int) Math.max(MIN_ROWS, Math.min(MAX_ROWS, Math.rint(360 / grid.spacing())));
    IntBinaryOperator cells = grid.atPixels(rows);
    double perDegree = rows / 180.0;
    return LandMask.of(
        rows,
        (lon, lat) ->
            isSea(
                cells.applyAsInt((int) ((lat + 90) * perDegree), (int) ((lon + 180) * perDegree))));
  }

  private boolean isSea(int cell) {
    return cell >> 6 < sea.length && (sea[cell >> 6] >>> cell & 1) != 0;
  }

  private static void requireSize(VariableTable cells, Box layer) {
    // Bits, twice while they are copied; or places, unit vectors and numbers.
    double bytes = (double) layer.cells() * (cells.isRectilinear() ? 0.25 : 40);
    if (layer.cells() == 0
        || layer.cells() > Integer.MAX_VALUE / 2
        || bytes > Runtime.getRuntime().maxMemory() / 2.0) {
      throw new BadInputException(
          "The mask %s has %,d cells and needs %,.0f MB. Use a mask of 1 to 2^30 cells that fits in"
              + " half of --driver-memory.",
          cells.file().name(), layer.cells(), bytes / (1 << 20));
    }
  }
}
