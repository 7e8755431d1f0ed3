package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sums;
import java.util.Arrays;

/**
 * Spreads rows on a fine grid, two channels at a time. Each block is first sorted into tiles, so
 * that the part of the grid in use stays in the fastest cache.
 */
final class SpreadingAccumulator implements Accumulator {
  private static final int BLOCK = 1 << 15;

  /** A tile is 16 by 32 cells, which with its windows is 20 kB. */
  private static final int TILE_ROW_BITS = 4;

  private static final int TILE_COLUMN_BITS = 5;

  private final int degree;
  private final int channels;
  private final FineGrid grid;
  private final Spreader spreader;

  /** For each pair of channels, the grid row by row, with the two channels of a cell adjacent. */
  private final double[][] pairs;

  private final int tilesAcross;
  private final int[] tileEnds;
  private final int[] tiles = new int[BLOCK];
  private final double[] sorted = new double[Spreader.RECORD * BLOCK];

  SpreadingAccumulator(int degree, int channels, Spreader spreader) {
    this.degree = degree;
    this.channels = channels;
    this.grid = FineGrid.of(Window.SPREADING, 2 * degree);
    this.spreader = spreader;
    this.pairs = new double[(channels + 1) / 2][2 * grid.rows() * grid.columns()];
    this.tilesAcross = (grid.columns() >> TILE_COLUMN_BITS) + 1;
    this.tileEnds = new int[((grid.rows() >> TILE_ROW_BITS) + 1) * tilesAcross + 1];
  }

  @Override
  public void add(Points points, double[][] weighted) {
    for (int pair = 0; pair < pairs.length; pair++) {
      // An odd channel out fills both places; the copy is never read.
      double[] second = weighted[Math.min(2 * pair + 1, channels - 1)];
      for (int from = 0; from < points.count(); from += BLOCK) {
        int count = Math.min(BLOCK, points.count() - from);
        sort(points.coordinates(), weighted[2 * pair], second, from, count);
        spreader.spread(sorted, count, pairs[pair], 2 * grid.columns());
      }
    }
  }

  /** A counting sort by tile, into the spreader's records. */
  private void sort(double[] coordinates, double[] first, double[] second, int from, int count) {
    Arrays.fill(tileEnds, 0);
    for (int i = 0; i < count; i++) {
      double longitude = coordinates[2 * (from + i)];
      double latitude = coordinates[2 * (from + i) + 1];
      Sphere.check(longitude, latitude);
      tiles[i] =
          ((int) grid.north(latitude) >> TILE_ROW_BITS) * tilesAcross
              + ((int) grid.east(longitude) >> TILE_COLUMN_BITS);
      tileEnds[tiles[i] + 1]++;
    }
    for (int tile = 1; tile < tileEnds.length; tile++) {
      tileEnds[tile] += tileEnds[tile - 1];
    }
    for (int i = 0; i < count; i++) {
      int at = Spreader.RECORD * tileEnds[tiles[i]]++;
      sorted[at] = grid.north(coordinates[2 * (from + i) + 1]);
      sorted[at + 1] = grid.east(coordinates[2 * (from + i)]);
      sorted[at + 2] = first[from + i];
      sorted[at + 3] = second[from + i];
    }
  }

  @Override
  public Sums sums() {
    RingTransform single = new RingTransform(grid, new Rings(degree));
    double[][] linear = new double[channels][];
    Arrays.setAll(linear, c -> single.toRings(channel(c)).toArray());
    RingTransform doubled = new RingTransform(grid, new Rings(2 * degree));
    return new Sums(doubled.toRings(channel(0)).toArray(), linear);
  }

  private Matrix channel(int c) {
    int across = grid.columns();
    int down = grid.rows();
    return Matrix.tabulate(
        across, down, (east, south) -> pairs[c / 2][2 * (south * across + east) + c % 2]);
  }
}
