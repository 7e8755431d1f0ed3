package dev.whittle.inference.vecchia;

import dev.whittle.linalg.DoubleArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cells and knots, from coarse to fine.
 *
 * @param spacings a squared distance that each node keeps from those before it
 * @param cells the index of each node's cell, or {@link #NO_CELL}
 */
public record Nodes(Points points, double[] spacings, int[] cells) implements Serializable {
  public static final int NO_CELL = -1;

  public static Nodes none(int dimension) {
    return new Nodes(Points.of(dimension), new double[0], new int[0]);
  }

  /** Nodes that have no cell, and one spacing. */
  public static Nodes knots(Points points, double spacing) {
    int[] cells = new int[points.count()];
    Arrays.fill(cells, NO_CELL);
    return of(points, spacing, cells);
  }

  static Nodes of(Points points, double spacing, int[] cells) {
    double[] spacings = DoubleArrays.filled(cells.length, spacing);
    return new Nodes(points, spacings, cells);
  }

  static Nodes join(List<Nodes> parts) {
    return new Nodes(
        Points.join(parts.stream().map(Nodes::points).toList()),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.spacings)).toArray(),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.cells)).toArray());
  }

  public int count() {
    return cells.length;
  }

  /**
   * Half the spacing of typical cells along the first coordinate, but well under a length scale.
   */
  public double step(double[] metric) {
    double[] ofCells =
        IntStream.range(0, count())
            .filter(i -> cells[i] != NO_CELL)
            .mapToDouble(i -> spacings[i])
            .toArray();
    return Math.max(1e-6, Math.min(0.1, Math.sqrt(ofCells[ofCells.length / 2]) / 2)) / metric[0];
  }
}
