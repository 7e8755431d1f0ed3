package dev.whittle.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * A random sample of rows at distinct points: those whose coordinates have the smallest hashes. It
 * does not depend on how the rows were split or ordered. Not thread-safe.
 */
public final class RowSample implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int limit;

  /** By hash: the coordinates, the covariates, the weight and the value. */
  private final TreeMap<Long, double[]> rows = new TreeMap<>();

  private int dimension = 1;

  public RowSample(int limit) {
    this.limit = limit;
  }

  /** Offers a block of rows. */
  public RowSample add(Observations block) {
    Points points = block.points();
    dimension = points.dimension();
    double[][] covariates = block.covariates();
    for (int i = 0; i < block.count(); i++) {
      long hash = points.hash(i);
      if (rows.size() < limit || hash <= rows.lastKey()) {
        double[] row = new double[dimension + covariates.length + 2];
        System.arraycopy(points.coordinates(), i * dimension, row, 0, dimension);
        for (int c = 0; c < covariates.length; c++) {
          row[dimension + c] = covariates[c][i];
        }
        row[row.length - 2] = block.weight(i);
        row[row.length - 1] = block.values()[i];
        offer(hash, row);
      }
    }
    return this;
  }

  private void offer(long hash, double[] row) {
    // Of rows at one point, the least value would often be a gross error.
    rows.merge(
        hash,
        row,
        BinaryOperator.minBy(Comparator.comparingLong(own -> new Points(own.length, own).hash(0))));
    if (rows.size() > limit) {
      rows.pollLastEntry();
    }
  }

  /** A new sample of both sets of rows. */
  public RowSample plus(RowSample other) {
    RowSample both = new RowSample(limit);
    both.dimension = Math.max(dimension, other.dimension);
    both.rows.putAll(rows);
    other.rows.forEach(both::offer);
    return both;
  }

  /** The rows, in random order. There must be some. */
  public Observations observations() {
    int width = rows.firstEntry().getValue().length;
    double[][] columns = new double[width - dimension][];
    Arrays.setAll(
        columns, c -> rows.values().stream().mapToDouble(row -> row[dimension + c]).toArray());
    double[] coordinates =
        rows.values().stream().flatMapToDouble(row -> Arrays.stream(row, 0, dimension)).toArray();
    return new Observations(
        new Points(dimension, coordinates),
        columns[columns.length - 1],
        columns[columns.length - 2],
        Arrays.copyOf(columns, columns.length - 2));
  }
}
