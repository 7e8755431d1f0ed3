package dev.whittle.inference.blend;

import dev.whittle.inference.local.CellTree;
import dev.whittle.inference.local.Nearest;
import dev.whittle.space.Embedding;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Says how far a row lies from what the first guess and its neighbours expect. Immutable and
 * thread-safe.
 */
public final class RowCheck implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A surprise's local size is the median over this many cells around it. */
  private static final int AROUND = 17;

  private static final double MEDIAN_SQUARE = 0.455;

  /** Such a median is this many times its usual size by chance, one time in twenty. */
  private static final double CHANCE = 2.3;

  private final Embedding embedding;
  private final int[][] cells;

  /** For each platform, the tree of its cells. */
  private final CellTree[] trees;

  private final double[] expected;

  /**
   * A row's variance about that is the first plus the second times its squared error. Both are 0 in
   * cloud.
   */
  private final double[] variances;

  private final double[] factors;

  /**
   * Compares every cell with others.
   *
   * @param trusted the cells to compare with
   * @param limit the sds beyond which a row will be set aside
   */
  RowCheck(PooledField field, BitSet cloud, int[] trusted, double limit) {
    Sample sample = field.sample;
    embedding = sample.embedding();
    cells =
        IntStream.range(0, sample.platforms())
            .mapToObj(p -> sample.of(p, sample.all()))
            .toArray(int[][]::new);
    double[] metric = field.kernel().metric();
    trees =
        Arrays.stream(cells)
            .parallel()
            .map(own -> new CellTree(sample.points().select(own), metric))
            .toArray(CellTree[]::new);
    PooledField.Surprises surprises = field.predict(sample.all(), trusted);
    double[] squares = new double[sample.count()];
    Arrays.setAll(
        squares,
        i ->
            cloud.get(i)
                ? Double.NaN
                : Math.pow(surprises.residuals()[i], 2)
                    / (surprises.variances()[i] + field.noise(i)));
    expected = new double[sample.count()];
    variances = new double[sample.count()];
    factors = new double[sample.count()];
    Arrays.setAll(expected, i -> sample.values()[i] - surprises.residuals()[i]);
    int largest = field.largest(trusted);
    double[] floors =
        IntStream.range(0, sample.platforms())
            .mapToDouble(p -> sample.isStated(p) ? 1 : 0)
            .toArray();
    IntStream.range(0, sample.count())
        .parallel()
        .filter(i -> !cloud.get(i))
        .forEach(
            i -> {
              int p = sample.owners()[i];
              // Only a cell that may hold a bad row needs to know how lively its surroundings are.
              boolean doubtful = squares[i] > limit * limit || sample.rows()[i] > 1;
              double own = doubtful ? liveliness(sample, squares, p, i) : 1;
              variances[i] =
                  surprises.variances()[i]
                      * (doubtful && p != largest
                          ? Math.max(own, liveliness(sample, squares, largest, i))
                          : own);
              // A noisy instrument is no noisier in a lively sea, and gross errors that lie
              // together must not excuse each other.
              boolean followsField = p == largest || field.noise(i) < 2 * surprises.variances()[i];
              factors[i] = Math.max(floors[p], (followsField ? own : 1) * field.factors[p]);
            });
  }

  /**
   * How many times larger than usual the squared surprises of a platform are around a cell. It is
   * at least 1.
   */
  private double liveliness(Sample sample, double[] squares, int platform, int cell) {
    Nearest nearest = new Nearest(AROUND);
    trees[platform].search(
        sample.points(), cell, CellTree.Filter.before(cells[platform].length), nearest);
    int[] around =
        IntStream.range(0, nearest.count())
            .map(rank -> cells[platform][nearest.cell(rank)])
            .filter(i -> i != cell && !Double.isNaN(squares[i]))
            .toArray();
    double ratio = Sample.median(around, i -> squares[i]) / MEDIAN_SQUARE;
    return ratio > CHANCE ? ratio : 1;
  }

  /**
   * What is expected of a row.
   *
   * @param sds how many sds its value lies from that. In cloud it is infinite.
   */
  public record Verdict(double expected, double sds) {}

  /** Judges the one row of a block of points. */
  public Verdict of(int platform, Points point, double value, double error) {
    return cells[platform].length == 0
        ? new Verdict(value, 0)
        : at(
            cells[platform][trees[platform].nearestTo(embedding.embed(point))[0]],
            value,
            error * error);
  }

  Verdict at(int cell, double value, double squaredError) {
    double variance = variances[cell] + factors[cell] * squaredError;
    return new Verdict(
        expected[cell],
        variance == 0
            ? Double.POSITIVE_INFINITY
            : Math.abs(value - expected[cell]) / Math.sqrt(variance));
  }
}
