package dev.whittle.space;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.UpperTriangle;
import java.io.Serializable;
import java.util.OptionalInt;

/**
 * The part of a sketch that does not depend on the basis.
 *
 * <p>The data enter as <i>channels</i> Z: the constant 1, then each covariate, then the values.
 * Each channel but the first has a typical value taken off before anything is squared, so that
 * kelvin loses no digits.
 *
 * @param sumLogWeights Σ log w
 * @param sumInverseWeights Σ 1/w
 * @param shifts what was taken off each channel
 * @param moments ZᵀWZ
 */
public record Totals(
    double rows, double sumLogWeights, double sumInverseWeights, double[] shifts, Matrix moments)
    implements Serializable {
  public int channels() {
    return shifts.length;
  }

  /** Σ w. */
  public double sumWeights() {
    return moments.get(0, 0);
  }

  /** The weighted mean of the values. */
  public double mean() {
    int value = channels() - 1;
    return shifts[value] + moments.get(0, value) / sumWeights();
  }

  /** The weighted variance of the values. */
  public double variance() {
    int value = channels() - 1;
    double shiftedMean = moments.get(0, value) / sumWeights();
    return Math.max(0, moments.get(value, value) / sumWeights() - shiftedMean * shiftedMean);
  }

  /** The first covariate that the constant and the covariates before it already explain. */
  public OptionalInt redundantCovariate() {
    for (int c = 1; c < channels() - 1; c++) {
      Matrix leading = moments.block(0, 0, c + 1, c + 1).copy();
      try {
        UpperTriangle.cholesky(leading);
      } catch (NotPositiveDefiniteException e) {
        return OptionalInt.of(c - 1);
      }
      if (Math.pow(leading.get(c, c), 2) < 1e-10 * moments.get(c, c)) {
        return OptionalInt.of(c - 1);
      }
    }
    return OptionalInt.empty();
  }

  /**
   * What averaging the rows into some cells, which have these moments, took out of ZᵀWZ. Forgetting
   * can leave fewer rows than cells.
   */
  public Matrix scatterWithin(double cells, Matrix ofCells) {
    return Matrix.tabulate(
        channels(), channels(), (c, d) -> rows > cells ? moments.get(c, d) - ofCells.get(c, d) : 0);
  }

  /** The totals of the same rows if each counted only for this share of a row. */
  public Totals times(double share) {
    return new Totals(
        share * rows,
        share * sumLogWeights,
        share * sumInverseWeights,
        shifts,
        Matrix.tabulate(channels(), channels(), (c, d) -> share * moments.get(c, d)));
  }

  /** The totals of both sets of rows, with this one's shifts. */
  public Totals plus(Totals other) {
    if (other.channels() != channels()) {
      throw new BadInputException("Sketches with different covariates cannot be merged.");
    }
    Matrix change =
        Matrix.tabulate(
            channels(),
            channels(),
            (i, j) -> i == j ? 1 : i == 0 ? other.shifts[j] - shifts[j] : 0);
    Matrix sum = moments.copy();
    sum.addProduct(1, change.transpose(), other.moments.times(change));
    return new Totals(
        rows + other.rows,
        sumLogWeights + other.sumLogWeights,
        sumInverseWeights + other.sumInverseWeights,
        shifts,
        sum);
  }

  /** Writes the totals for {@link #restore}. */
  public void store(NamedArrays arrays) {
    arrays.put("totals.counts", rows, sumLogWeights, sumInverseWeights);
    arrays.put("totals.shifts", shifts);
    arrays.put("totals.moments", moments.toArray());
  }

  /** Reads what {@link #store} wrote. */
  public static Totals restore(NamedArrays arrays) {
    double[] counts = arrays.get("totals.counts");
    double[] shifts = arrays.get("totals.shifts");
    return new Totals(
        counts[0], counts[1], counts[2], shifts, arrays.matrix("totals.moments", shifts.length));
  }

  /**
   * The totals once only some of the cells that the rows were averaged in are left. Each cell
   * stands for an equal share of the rows.
   *
   * @param ofAll the ZᵀWZ of all the cells
   * @param ofKept that of those left
   */
  public Totals keeping(double cells, Matrix ofAll, double kept, Matrix ofKept) {
    double share = kept / cells;
    Matrix scatter = scatterWithin(cells, ofAll);
    return new Totals(
        share * rows,
        share * sumLogWeights,
        share * sumInverseWeights,
        shifts,
        Matrix.tabulate(
            channels(), channels(), (c, d) -> ofKept.get(c, d) + share * scatter.get(c, d)));
  }
}
