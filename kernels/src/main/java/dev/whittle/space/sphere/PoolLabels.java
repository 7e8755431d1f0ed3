package dev.whittle.space.sphere;

import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;

/** Tells which of the finest {@link Pools} a pixel is in. */
final class PoolLabels {
  static final int LAND = -1;

  /** The finest blocks are at least 180° / this wide, which is 30 km on the Earth. */
  private static final int MOST_ROWS = 675;

  private static final short[] UNIFORM = {};

  private final LandRaster raster;
  private final int side;
  private final int across;

  /** For each block, the number of its first pool. */
  private final int[] firsts;

  /** For each block with a coast, each pixel's pool among the block's own. */
  private final short[][] labels;

  PoolLabels(LandRaster raster) {
    this.raster = raster;
    side = (raster.rows() - 1) / MOST_ROWS + 1;
    across = (2 * raster.rows() - 1) / side + 1;
    labels = new short[((raster.rows() - 1) / side + 1) * across][];
    firsts = new int[labels.length + 1];
    short[] scratch = new short[side * side];
    for (int block = 0; block < labels.length; block++) {
      int sea = mark(block, scratch);
      int count = sea == scratch.length ? 1 : sea == 0 ? 0 : label(scratch);
      labels[block] = sea == 0 || sea == scratch.length ? UNIFORM : scratch.clone();
      firsts[block + 1] = firsts[block] + count;
    }
  }

  /** Marks a block's sea as not yet labelled, and counts it. */
  private int mark(int block, short[] pixels) {
    int sea = 0;
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < side; j++) {
        int row = block / across * side + i;
        int column = block % across * side + j;
        boolean wet =
            row < raster.rows() && column < 2 * raster.rows() && !raster.isLand(row, column);
        pixels[i * side + j] = wet ? Short.MAX_VALUE : LAND;
        sea += wet ? 1 : 0;
      }
    }
    return sea;
  }

  private int label(short[] pixels) {
    short count = 0;
    for (int k = 0; k < pixels.length; k++) {
      if (pixels[k] == Short.MAX_VALUE) {
        flood(pixels, k / side, k % side, count++);
      }
    }
    return count;
  }

  private void flood(short[] pixels, int i, int j, short label) {
    if (i >= 0 && i < side && j >= 0 && j < side && pixels[i * side + j] == Short.MAX_VALUE) {
      pixels[i * side + j] = label;
      flood(pixels, i - 1, j, label);
      flood(pixels, i + 1, j, label);
      flood(pixels, i, j - 1, label);
      flood(pixels, i, j + 1, label);
    }
  }

  /** A pixel's pool, or {@link #LAND}. */
  int pool(int row, int column) {
    if (raster.isLand(row, column)) {
      return LAND;
    }
    int block = row / side * across + column / side;
    return firsts[block]
        + (labels[block].length == 0 ? 0 : labels[block][row % side * side + column % side]);
  }

  Pools pools() {
    int[] blocks = new int[firsts[labels.length]];
    LongStream.Builder pairs = LongStream.builder();
    int columns = 2 * raster.rows();
    for (int block = 0; block < labels.length; block++) {
      Arrays.fill(
          blocks, firsts[block], firsts[block + 1], Pools.block(block / across, block % across));
    }
    for (int column = 0; column < columns; column += side) {
      int east = column;
      int west = Math.floorMod(column - 1, columns);
      link(raster.rows(), row -> Pools.pair(pool(row, west), pool(row, east)), pairs);
    }
    for (int row = side; row < raster.rows(); row += side) {
      int north = row;
      link(columns, column -> Pools.pair(pool(north - 1, column), pool(north, column)), pairs);
    }
    return Pools.of(side, blocks, pairs.build());
  }

  /**
   * Adds the pairs that face each other along a line of blocks' edges. A pair with land in it is
   * negative.
   */
  private static void link(int length, IntToLongFunction facing, LongStream.Builder pairs) {
    long last = LAND;
    for (int k = 0; k < length; k++) {
      long pair = facing.applyAsLong(k);
      if (pair >= 0 && pair != last) {
        pairs.add(pair);
      }
      last = pair;
    }
  }
}
