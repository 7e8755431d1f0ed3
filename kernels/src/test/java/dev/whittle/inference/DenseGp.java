package dev.whittle.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Textbook universal kriging on Commons Math: the oracle, which shares no algebra with Whittle. */
public final class DenseGp {
  private final BiFunction<Points, Points, Matrix> kernel;
  private final Observations data;
  private final Mean mean;
  private final DecompositionSolver solver;
  private final RealMatrix design;
  private final RealMatrix effectCovariance;
  private final RealVector effects;
  private final RealVector residuals;
  private final double logDeterminant;

  public DenseGp(
      BiFunction<Points, Points, Matrix> kernel, double noise, Mean mean, Observations data) {
    this.kernel = kernel;
    this.data = data;
    this.mean = mean;
    RealMatrix covariance = dense(kernel.apply(data.points(), data.points()));
    double[] weights = data.weights();
    for (int i = 0; i < data.count(); i++) {
      covariance.addToEntry(i, i, noise / (weights == null ? 1 : weights[i]));
    }
    CholeskyDecomposition cholesky = new CholeskyDecomposition(covariance, 1e-6, 0);
    solver = cholesky.getSolver();
    logDeterminant =
        IntStream.range(0, data.count())
            .mapToDouble(i -> 2 * Math.log(cholesky.getL().getEntry(i, i)))
            .sum();
    design = design(data.count(), data.covariates());
    RealMatrix normal = design.transpose().multiply(solver.solve(design));
    // Commons Math has no empty matrices, so an absent constant is a column of zeros.
    normal.addToEntry(0, 0, mean == Mean.ZERO ? 1 : 0);
    effectCovariance = new LUDecomposition(normal, 0).getSolver().getInverse();
    RealVector values = MatrixUtils.createRealVector(data.values());
    effects = effectCovariance.operate(design.preMultiply(solver.solve(values)));
    residuals = values.subtract(design.operate(effects));
  }

  private RealMatrix design(int count, double[][] covariates) {
    double constant = mean == Mean.ZERO ? 0 : 1;
    return dense(
        Matrix.tabulate(
            count, covariates.length + 1, (i, c) -> c == 0 ? constant : covariates[c - 1][i]));
  }

  private static RealMatrix dense(Matrix matrix) {
    double[][] rows = new double[matrix.rows()][];
    Arrays.setAll(rows, matrix.transpose()::columnToArray);
    return MatrixUtils.createRealMatrix(rows);
  }

  public double logMarginalLikelihood() {
    double misfit = residuals.dotProduct(solver.solve(residuals));
    return -(misfit + logDeterminant + data.count() * Math.log(2 * Math.PI)) / 2;
  }

  public double[] mean(Points targets, double[]... covariates) {
    return dense(kernel.apply(targets, data.points()))
        .operate(solver.solve(residuals))
        .add(design(targets.count(), covariates).operate(effects))
        .toArray();
  }

  public double[][] covariance(Points targets, double[]... covariates) {
    RealMatrix cross = dense(kernel.apply(targets, data.points()));
    RealMatrix gaps =
        design(targets.count(), covariates).subtract(cross.multiply(solver.solve(design)));
    return dense(kernel.apply(targets, targets))
        .subtract(cross.multiply(solver.solve(cross.transpose())))
        .add(gaps.multiply(effectCovariance).multiply(gaps.transpose()))
        .getData();
  }

  /** Asserts that a prediction's means and standard deviations are this model's. */
  public void assertMatches(
      Prediction actual, double relative, Points targets, double[]... covariates) {
    double[] expected = mean(targets, covariates);
    double[][] covariance = covariance(targets, covariates);
    for (int i = 0; i < expected.length; i++) {
      double sd = Math.sqrt(covariance[i][i]);
      assertThat(actual.mean()[i]).as("mean %d", i).isCloseTo(expected[i], within(relative * sd));
      assertThat(actual.sd(i)).as("sd %d", i).isCloseTo(sd, within(relative * sd));
    }
  }

  /** Asserts that draws have this model's mean and covariance, to five standard errors. */
  public void assertDraws(Matrix draws, Points targets, double[]... covariates) {
    double[] expected = mean(targets, covariates);
    double[][] covariance = covariance(targets, covariates);
    int count = draws.columns();
    Matrix centred = Matrix.tabulate(draws.rows(), count, (i, k) -> draws.get(i, k) - expected[i]);
    Matrix products = centred.times(centred.transpose());
    for (int i = 0; i < expected.length; i++) {
      double average = Arrays.stream(centred.transpose().columnToArray(i)).sum() / count;
      assertThat(average).isCloseTo(0, within(5 * Math.sqrt(covariance[i][i] / count)));
      for (int j = 0; j <= i; j++) {
        double error = Math.sqrt(2 * covariance[i][i] * covariance[j][j] / count);
        assertThat(products.get(i, j) / count).isCloseTo(covariance[i][j], within(5 * error));
      }
    }
  }
}
