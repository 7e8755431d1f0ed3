package dev.whittle.inference.markov;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Trend;
import dev.whittle.inference.nodes.Evidence;
import dev.whittle.inference.nodes.NodeSums;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.space.NodeField;
import java.util.Arrays;
import java.util.Random;

/**
 * The untruncated model, with its trend, solved for one set of hyperparameters.
 *
 * @param posterior of the field with variance one
 * @param variance the field's variance
 * @param misfit rᵀK⁻¹r at variance one, for the values r less their trend
 */
public record MarkovRegression(
    MarkovPosterior posterior, double variance, Trend trend, double misfit, double rows) {
  /** Conditions a prior, which must have the hyperparameters' ν and length scale. */
  static MarkovRegression of(
      MarkovPrior prior, NodeSums sums, double[] shifts, Mean mean, Hyperparameters values) {
    double variance = values.kernel().variance();
    MarkovPosterior posterior = prior.condition(sums, values.noise() / variance);
    Matrix forms = posterior.quadraticForms();
    Matrix products =
        Matrix.tabulate(forms.rows(), forms.rows(), (c, d) -> forms.get(c, d) / variance);
    try {
      Trend trend = Trend.estimate(mean, shifts, products);
      return new MarkovRegression(
          posterior, variance, trend, trend.misfit(forms), (double) sums.count());
    } catch (NotPositiveDefiniteException e) {
      throw new BadInputException(
              "With %s, the trend cannot be estimated in double precision. Raise %s.",
              values, Setting.NOISE)
          .because(e);
    }
  }

  public double logMarginalLikelihood() {
    return evidence().at(variance);
  }

  /** The likelihood at variance one. */
  Evidence evidence() {
    return new Evidence(misfit, posterior.logDeterminant(), rows);
  }

  /** Each node's posterior variance if the trend were known. */
  public double[] variances() {
    return Arrays.stream(posterior.variances()).map(share -> variance * share).toArray();
  }

  /** The covariance of some nodes, with the trend's uncertainty. */
  public Matrix covariance(int[] nodes, double[]... covariates) {
    Matrix shares = posterior.covariance(nodes);
    return trend.withDoubt(
        Matrix.tabulate(nodes.length, nodes.length, (i, j) -> variance * shares.get(i, j)),
        posterior.means().selectRows(nodes),
        covariates);
  }

  /** Joint draws, with the trend's uncertainty. */
  public Draws sample(int count, long seed) {
    Random random = new Random(seed);
    Matrix combinations = trend.sample(count, random);
    Matrix fields = scaled(posterior.sampleDeviations(count, random), variance);
    fields.addProduct(1, posterior.means(), combinations);
    return new Draws(new NodeField(fields), trend, combinations);
  }

  /** Draws of a kernel's prior around a trend. */
  public static Draws samplePrior(
      MarkovField field, Hyperparameters values, Trend trend, int count, long seed) {
    Matrix fields = field.prior(values).sample(count, new Random(seed));
    return Draws.around(new NodeField(scaled(fields, values.kernel().variance())), trend, count);
  }

  private static Matrix scaled(Matrix draws, double variance) {
    double sd = Math.sqrt(variance);
    return Matrix.tabulate(draws.rows(), draws.columns(), (i, k) -> sd * draws.get(i, k));
  }
}
