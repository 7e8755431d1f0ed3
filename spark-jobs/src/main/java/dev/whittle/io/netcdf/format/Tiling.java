package dev.whittle.io.netcdf.format;

import java.util.Arrays;

/** A box cut into numbered tiles of one shape, smaller at the far edges. */
public record Tiling(Box box, long[] shape) {
  /**
   * Tiles of at most {@code cells} cells, or of one grain if that is more. They are made of whole
   * grains, and grow along the last dimensions first, which keeps the order of the file.
   */
  public static Tiling of(Box box, long[] grain, long cells) {
    long[] shape = new long[box.rank()];
    Arrays.setAll(shape, d -> Math.max(1, Math.min(grain[d], box.count()[d])));
    for (int d = box.rank() - 1; d >= 0; d--) {
      long grown = Math.max(1, cells / Box.whole(shape).cells()) * shape[d];
      shape[d] = Math.max(1, Math.min(grown, box.count()[d]));
      if (shape[d] < box.count()[d]) {
        break;
      }
    }
    return new Tiling(box, shape);
  }

  /** Tiles of at most {@code cells} cells that follow each other in the box's own order. */
  public static Tiling of(Box box, long cells) {
    return of(box, new long[box.rank()], cells);
  }

  public long size() {
    return grid().cells();
  }

  public Box tile(long number) {
    long[] start = grid().cell(number);
    Arrays.setAll(start, d -> box.start()[d] + start[d] * shape[d]);
    return new Box(start, shape).intersect(box);
  }

  private Box grid() {
    long[] tiles = new long[shape.length];
    Arrays.setAll(tiles, d -> (box.count()[d] + shape[d] - 1) / shape[d]);
    return Box.whole(tiles);
  }
}
