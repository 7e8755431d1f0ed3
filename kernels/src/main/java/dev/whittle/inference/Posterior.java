package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.BadInputException;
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
 * The posterior of a Gaussian process on a basis. The field is φ(x)ᵀc, where c has the diagonal
 * prior covariance S. Given the values less their trend, r,
 *
 * <pre>
 * c ~ N(Σ ΦᵀW r / noise, Σ),    Σ = (S⁻¹ + ΦᵀWΦ / noise)⁻¹
 * </pre>
 *
 * <p>Here Φ has a row φ(x_i)ᵀ for each observation, and the diagonal W holds their weights. The
 * trend is estimated by generalised least squares. A posterior keeps no rank × rank matrix unless
 * the basis's evaluator needs one.
 *
 * @param coefficients rank × channels: for each channel, the posterior mean that it would give as
 *     zero-mean data
 * @param varianceTable what {@link Evaluator#tabulateVariance} gave
 * @param logMarginalLikelihood what {@link MarginalLikelihood#at} gives for the same
 *     hyperparameters
 */
@Api
public record Posterior(
    Basis basis,
    Trend trend,
    @Internal Matrix coefficients,
    @Internal double[] varianceTable,
    double logMarginalLikelihood) {
  /**
   * Conditions a prior on the data, in at most O(rank³) operations however many the observations
   * are.
   *
   * @throws BadInputException if the noise is too small beside the variance to solve in double
   *     precision
   */
  public static Posterior of(Equations equations, Mean mean, Hyperparameters hyperparameters) {
    return of(Conditioning.of(equations, mean, hyperparameters));
  }

  /** Uses up the conditioning's factor. */
  static Posterior of(Conditioning solved) {
    Equations equations = solved.equations;
    return new Posterior(
        equations.basis(),
        solved.trend,
        solved.coefficients(solved.whitened),
        solved.factor.tabulateVariance(equations.basis().evaluator(), solved.scales),
        solved.logMarginalLikelihood);
  }

  /**
   * Joint draws from the same posterior, with the trend's uncertainty.
   *
   * @throws BadInputException as {@link #of} does
   */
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

  /**
   * The same posterior's covariance at some targets, with the trend's uncertainty and without
   * noise.
   *
   * @param covariates one array for each of the model's covariates, with an entry for each target
   * @return a matrix with a row and a column for each target
   * @throws BadInputException as {@link #of} does, or if a target is not in the space, or the
   *     number of covariates is not the model's
   */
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
