package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.space.Basis;
import dev.whittle.space.Equations;
import dev.whittle.space.Evaluator;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import java.util.SplittableRandom;

/**
 * The reduced-rank posterior. It keeps no matrix of the rank's size unless the basis's evaluator
 * needs one.
 *
 * @param coefficients for each channel, the posterior mean that it would give as zero-mean data
 * @param varianceTable what {@link Evaluator#tabulateVariance} gave
 */
@Api
public record Posterior(
    Basis basis,
    Trend trend,
    @Internal Matrix coefficients,
    @Internal double[] varianceTable,
    double logMarginalLikelihood) {
  /** Conditions a prior on the data. */
  public static Posterior of(Equations equations, Mean mean, Hyperparameters hyperparameters) {
    Conditioning solved = Conditioning.of(equations, mean, hyperparameters);
    return new Posterior(
        equations.basis(),
        solved.trend,
        solved.coefficients(solved.whitened),
        solved.factor.tabulateVariance(equations.basis().evaluator(), solved.scales),
        solved.logMarginalLikelihood);
  }

  /** Joint draws from the same posterior, with the trend's uncertainty. */
  public static Draws sample(
      Equations equations, Mean mean, Hyperparameters hyperparameters, int count, long seed) {
    Conditioning solved =
        Conditioning.of(equations, mean, hyperparameters, equations.newTriangularWorkspace());
    SplittableRandom random = new SplittableRandom(seed);
    Matrix combinations = solved.trend.sample(count, random.split());
    Matrix whitened = Matrix.tabulate(equations.size(), count, (j, k) -> random.nextGaussian());
    solved.factor.solve(whitened);
    whitened.addProduct(1, solved.whitened, combinations);
    Field fields = equations.basis().evaluator().expansion(solved.coefficients(whitened));
    return new Draws(fields, solved.trend, combinations);
  }

  /** The same posterior's covariance at some targets, with the trend's uncertainty. */
  public static Matrix covariance(
      Equations equations,
      Mean mean,
      Hyperparameters hyperparameters,
      Points targets,
      double[]... covariates) {
    Conditioning solved = Conditioning.of(equations, mean, hyperparameters);
    Matrix roots = equations.basis().features(targets).scaledRows(solved.scales);
    Matrix smoothed = roots.transpose().times(solved.whitened);
    solved.factor.solveTransposed(roots);
    return solved.trend.withDoubt(
        Netlib.onAllCores(() -> roots.transpose().times(roots)), smoothed, covariates);
  }

  /** Prepares the means and variances for evaluation. */
  public Predictor predictor() {
    return predictor(basis.evaluator().variance(varianceTable));
  }

  /** The same with a variance that was kept elsewhere than in the table. */
  public Predictor predictor(Field variance) {
    return new Predictor(basis.evaluator().expansion(coefficients), variance, trend);
  }
}
