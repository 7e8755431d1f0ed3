package dev.whittle.space.sphere;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Accumulator;
import dev.whittle.space.Points;
import dev.whittle.space.Sums;
import java.util.Arrays;

/** Spreads rows on a fine grid for each channel, and turns the grids into ring tables. */
final class SpreadingAccumulator implements Accumulator {
  private final int degree;
  private final FineGrid grid;
  private final PatchRows waiting;

  /** The length of a stored row, which runs on to the end of its last patch's span. */
  private final int stride;

  /** For each channel, the grid row by row. */
  private final double[][] grids;

  /** Rows that wait to be spread may take up to {@code scratchBytes}. */
  SpreadingAccumulator(int degree, int channels, long scratchBytes, Spreader spreader) {
    this.degree = degree;
    this.grid = grid(degree);
    this.stride = (PatchRows.patchesAcross(grid) - 1) * Spreader.PATCH + Spreader.SPAN;
    this.grids = new double[channels][grid.rows() * stride];
    this.waiting =
        new PatchRows(grid, channels, scratchBytes, batch -> spreader.spread(batch, grids, stride));
  }

  private static FineGrid grid(int degree) {
    return FineGrid.of(Window.SPREADING, 2 * degree);
  }

  /** The most memory for two channels, with the copies that the sums need. */
  static double bytes(int degree, long scratchBytes) {
    FineGrid grid = grid(degree);
    return 6.0 * Double.BYTES * grid.rows() * grid.columns()
        + PatchRows.bytes(grid, 2, scratchBytes);
  }

  @Override
  public void add(Points points, double[][] weighted) {
    waiting.add(points, weighted);
  }

  @Override
  public Sums sums() {
    waiting.flush();
    RingTransform single = new RingTransform(grid, new Rings(degree));
    double[][] linear = new double[grids.length][];
    Arrays.setAll(linear, c -> single.toRings(channel(c)).toArray());
    RingTransform doubled = new RingTransform(grid, new Rings(2 * degree));
    return new Sums(doubled.toRings(channel(0)).toArray(), linear);
  }

  private Matrix channel(int c) {
    return Matrix.tabulate(
        grid.columns(), grid.rows(), (east, south) -> grids[c][south * stride + east]);
  }
}
