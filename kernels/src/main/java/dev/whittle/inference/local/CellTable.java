package dev.whittle.inference.local;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Observations at ambient points, each of which may be an average of rows.
 *
 * @param weights the sum of the rows' weights
 * @param means the average of each {@linkplain Totals channel}
 */
public record CellTable(Points points, double[] weights, Points means) implements Serializable {

  /** A block of rows, each a cell of its own, with these shifts taken off the channels. */
  public static CellTable of(Embedding embedding, Observations rows, double[] shifts) {
    return at(embedding.embed(rows.points()), rows, shifts);
  }

  /** The same, with the cells at some points of their own. */
  public static CellTable at(Points points, Observations rows, double[] shifts) {
    int channels = shifts.length;
    double[] weights = new double[rows.count()];
    double[] means = new double[rows.count() * channels];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = rows.weight(i);
      means[i * channels] = 1;
      for (int c = 1; c < channels; c++) {
        means[i * channels + c] =
            (c == channels - 1 ? rows.values()[i] : rows.covariates()[c - 1][i]) - shifts[c];
      }
    }
    return new CellTable(points, weights, new Points(channels, means));
  }

  public static CellTable empty(Embedding embedding, int channels) {
    return new CellTable(
        Points.of(embedding.coordinates().size()), new double[0], Points.of(channels));
  }

  /** The cells of one or more tables, in order. */
  public static CellTable join(List<CellTable> parts) {
    return new CellTable(
        Points.join(parts.stream().map(CellTable::points).toList()),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.weights)).toArray(),
        Points.join(parts.stream().map(CellTable::means).toList()));
  }

  public int count() {
    return weights.length;
  }

  public CellTable select(int[] indices) {
    return new CellTable(
        points.select(indices),
        Arrays.stream(indices).mapToDouble(i -> weights[i]).toArray(),
        means.select(indices));
  }

  public CellTable where(IntPredicate kept) {
    return select(IntStream.range(0, count()).filter(kept).toArray());
  }

  /** The same cells with a share of their weight, and with other shifts taken off the channels. */
  public CellTable rescaled(double share, double[] from, double[] to) {
    double[] shifted = new double[means.coordinates().length];
    Arrays.setAll(
        shifted, k -> means.coordinates()[k] + (from[k % from.length] - to[k % to.length]));
    return new CellTable(
        points,
        Arrays.stream(weights).map(weight -> share * weight).toArray(),
        new Points(means.dimension(), shifted));
  }

  /** The cells' own ZᵀWZ. */
  public Matrix moments() {
    Matrix moments = Matrix.zeros(means.dimension(), means.dimension());
    for (int i = 0; i < count(); i++) {
      for (int c = 0; c < moments.rows(); c++) {
        for (int d = 0; d < moments.rows(); d++) {
          moments.add(c, d, weights[i] * means.get(i, c) * means.get(i, d));
        }
      }
    }
    return moments;
  }

  public void store(NamedArrays arrays) {
    arrays.put("cells.points", points.coordinates());
    arrays.put("cells.weights", weights);
    arrays.put("cells.means", means.coordinates());
  }

  /** Reads what {@link #store} wrote. */
  public static CellTable restore(NamedArrays arrays, int dimension, int channels) {
    return new CellTable(
        new Points(dimension, arrays.get("cells.points")),
        arrays.get("cells.weights"),
        new Points(channels, arrays.get("cells.means")));
  }
}
