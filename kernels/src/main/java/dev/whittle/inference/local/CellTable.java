package dev.whittle.inference.local;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import dev.whittle.space.Totals;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Averaged observations, in random order.
 *
 * @param points their ambient coordinates
 * @param means the average of each {@linkplain Totals channel}
 * @param spacings each cell's squared distance to the nearest cell before it. Cells whose spacing
 *     is above some distance are an even sample of all the cells, that far apart.
 */
public record CellTable(Points points, double[] weights, Points means, double[] spacings)
    implements Serializable {
  public int count() {
    return weights.length;
  }

  /** Some of the cells, whose indices must rise. */
  CellTable select(int[] indices) {
    return new CellTable(
        points.select(indices),
        select(weights, indices),
        means.select(indices),
        select(spacings, indices));
  }

  private static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  /** What averaging took out of the rows' moments ZᵀWZ. */
  Matrix scatterWithin(Totals totals) {
    Matrix scatter = totals.moments().copy();
    for (int i = 0; i < count(); i++) {
      for (int c = 0; c < scatter.rows(); c++) {
        for (int d = 0; d < scatter.rows(); d++) {
          scatter.add(c, d, -weights[i] * means.get(i, c) * means.get(i, d));
        }
      }
    }
    return scatter;
  }

  void store(NamedArrays arrays) {
    arrays.put("cells.points", points.coordinates());
    arrays.put("cells.weights", weights);
    arrays.put("cells.means", means.coordinates());
    arrays.put("cells.spacings", spacings);
  }

  static CellTable restore(NamedArrays arrays, int dimension, int channels) {
    return new CellTable(
        new Points(dimension, arrays.get("cells.points")),
        arrays.get("cells.weights"),
        new Points(channels, arrays.get("cells.means")),
        arrays.get("cells.spacings"));
  }
}
