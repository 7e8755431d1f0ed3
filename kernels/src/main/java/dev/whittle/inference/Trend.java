package dev.whittle.inference;

import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The generalised least-squares estimate of the mean and of the covariates' effects.
 *
 * <p>It is kept as a combination c of the {@linkplain Totals channels} Z, with 1 as the values'
 * factor, such that Zc is what the trend leaves of the values.
 *
 * @param shifts what was taken off each channel
 * @param residual the combination c
 * @param spread a matrix whose product with its transpose is the covariance of c
 */
public record Trend(double[] shifts, Matrix residual, Matrix spread) implements Serializable {
  /**
   * Estimates the trend.
   *
   * @param products ZᵀK⁻¹Z, where K is the covariance of the observations
   */
  public static Trend estimate(Mean mean, double[] shifts, Matrix products) {
    int channels = shifts.length;
    int first = mean == Mean.CONSTANT ? 0 : 1;
    int terms = channels - 1 - first;
    // The trend's columns and then the values. Without a constant to absorb them, shifts go back.
    Matrix design =
        Matrix.tabulate(
            channels,
            terms + 1,
            (c, k) -> c == k + first ? 1 : c == 0 && mean == Mean.ZERO ? shifts[k + first] : 0);
    Matrix normal = design.transpose().times(products.times(design));
    UpperTriangle factor = UpperTriangle.cholesky(normal.block(0, 0, terms, terms).copy());
    Matrix effects = normal.block(0, terms, terms, 1).copy();
    factor.solveTransposed(effects);
    factor.solve(effects);

    Matrix residual = design.columnRange(terms, 1).copy();
    residual.addProduct(-1, design.columnRange(0, terms), effects);
    Matrix spread = design.columnRange(0, terms).transpose().copy();
    factor.solveTransposed(spread);
    return new Trend(shifts, residual, spread.transpose().copy());
  }

  /** The trend that is one known constant. */
  public static Trend constant(double value) {
    return new Trend(new double[] {0, value}, Matrix.column(0, 1), Matrix.zeros(2, 0));
  }

  public int channels() {
    return shifts.length;
  }

  /** The quadratic form cᵀ P c, for a matrix P of products of channels. */
  public double misfit(Matrix products) {
    return residual.transpose().times(products.times(residual)).get(0, 0);
  }

  /** What the trend leaves of some channels, each of which is an array. */
  public double[] combine(double[][] channels) {
    double[] sum = new double[channels[0].length];
    for (int c = 0; c < channels.length; c++) {
      double factor = residual.get(c, 0);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += factor * channels[c][i];
      }
    }
    return sum;
  }

  /** The trend where every covariate is zero. */
  public double intercept() {
    double intercept = -residual.get(0, 0);
    for (int c = 1; c < channels(); c++) {
      intercept += residual.get(c, 0) * shifts[c];
    }
    return intercept;
  }

  /** The change in the trend for one unit of a covariate. */
  public double effect(int covariate) {
    return -residual.get(covariate + 1, 0);
  }

  /**
   * The channels at targets, where the unknown value counts as zero. For any combination c, the
   * trend at the targets is then minus this matrix times c.
   */
  public Matrix channelsAt(int count, double[][] covariates) {
    if (covariates.length != channels() - 2) {
      throw new BadInputException(
          "The model has %d covariates, but %d were given.", channels() - 2, covariates.length);
    }
    return Matrix.tabulate(
        count,
        channels(),
        (i, c) -> c == 0 ? 1 : (c <= covariates.length ? covariates[c - 1][i] : 0) - shifts[c]);
  }

  /**
   * Adds the trend, and its uncertainty as in universal kriging, to a zero-mean posterior.
   *
   * @param smoothed for each target and channel, the mean that the channel would give as the data
   * @param variances each target's variance if the trend were known
   */
  public Prediction predict(Matrix smoothed, double[] variances, double[][] covariates) {
    Matrix gaps = gaps(smoothed, covariates);
    Matrix doubt = gaps.times(spread).transpose();
    double[] total = new double[variances.length];
    Arrays.setAll(total, i -> Math.max(0, variances[i]) + doubt.squaredNorm(i));
    return new Prediction(gaps.times(residual).toArray(), total);
  }

  /** Adds the trend's uncertainty to the targets' covariance, in place. */
  public Matrix withDoubt(Matrix covariance, Matrix smoothed, double[][] covariates) {
    if (spread.columns() > 0) {
      Matrix doubt = gaps(smoothed, covariates).times(spread);
      covariance.addProduct(1, doubt, doubt.transpose());
    }
    return covariance;
  }

  private Matrix gaps(Matrix smoothed, double[][] covariates) {
    Matrix channels = channelsAt(smoothed.rows(), covariates);
    return Matrix.tabulate(
        smoothed.rows(), channels(), (i, c) -> smoothed.get(i, c) - channels.get(i, c));
  }

  /** Draws of the combination c, one in each column. */
  public Matrix sample(int count, RandomGenerator random) {
    Matrix draws = Matrix.tabulate(channels(), count, (c, k) -> residual.get(c, 0));
    draws.addProduct(
        1, spread, Matrix.tabulate(spread.columns(), count, (t, k) -> random.nextGaussian()));
    return draws;
  }

  /** Writes the trend for {@link #restore}. */
  public void store(NamedArrays arrays) {
    arrays.put("trend.shifts", shifts);
    arrays.put("trend.residual", residual.toArray());
    arrays.put("trend.spread", spread.toArray());
  }

  /** Reads what {@link #store} wrote. */
  public static Trend restore(NamedArrays arrays) {
    double[] shifts = arrays.get("trend.shifts");
    return new Trend(
        shifts,
        arrays.matrix("trend.residual", shifts.length),
        arrays.matrix("trend.spread", shifts.length));
  }
}
