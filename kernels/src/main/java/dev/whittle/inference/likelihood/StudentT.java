package dev.whittle.inference.likelihood;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.space.Spectra;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.special.Gamma;

/**
 * Errors with heavy tails. Each is normal with the variance noise / λ, for a gamma variable λ of
 * mean 1. A variational step gives each row the weight E λ (Tipping and Lawrence, 2005), which is
 * never negative, and falls to nothing for a gross error.
 *
 * <p>A Student-t error counts up to df + 1 times in the estimate of the noise, so gross errors
 * would blur the field. Where df is learnt, the density therefore falls only as 1 / |error| beyond
 * ten scales. Such a row says nothing of the noise, and next to nothing of the field.
 *
 * @param df the degrees of freedom
 */
public record StudentT(double df, boolean learnt) implements Likelihood {
  /** The name of the degrees of freedom. */
  public static final String DF = "df";

  /** The range of the fewest degrees of freedom that are learnt: see {@link #fewest}. */
  private static final double ROBUST = 3;

  private static final double EFFICIENT = 20;

  /** Beyond this squared error over the noise, a row is set aside. */
  private static final double ASIDE = 100;

  /** An error is gross if its square is this many times the median: about five normal sds. */
  private static final double GROSS = 50;

  /** The share of the noise's estimate that gross errors may make up. */
  private static final double TOLERATED = 0.2;

  private static final double MOST = 100;

  /** Squared errors over the noise are binned by log(1 + q), this finely. */
  private static final double BINS_PER_UNIT = 40;

  private static final int BINS = 200;

  /** Checks that errors have a variance. */
  public StudentT {
    if (!(df > 2 && df <= 1e9)) {
      throw new BadInputException(
          "%s must be above 2, so that errors have a variance, and at most 1e9, not %s.",
          Setting.DF, df);
    }
  }

  @Override
  public Forecast forecast(Belief belief) {
    double errors = belief.noise() * df / (df - 2);
    return new Forecast(
        belief.mean(), Math.sqrt(belief.variance()), Math.sqrt(belief.variance() + errors));
  }

  /** The prediction is a mixture of normals, by the trapezoid rule in log λ. */
  @Override
  public Score score(Belief belief, double value) {
    double residual = value - belief.mean();
    double shape = df / 2;
    double step = Math.min(0.5, 0.8 / Math.sqrt(shape));
    double reach = Math.sqrt(40 / shape);
    double lowest =
        -reach - 20 / (shape - 0.5) - Math.log1p(residual * residual / (df * belief.noise()));
    int count = (int) ((reach - lowest) / step) + 1;
    double[] logWeights = new double[count];
    double[] variances = new double[count];
    for (int k = 0; k < count; k++) {
      double u = lowest + k * step;
      logWeights[k] = shape * (u - Math.expm1(u));
      variances[k] = belief.variance() + belief.noise() * Math.exp(-u);
    }
    double logTotal = Spectra.logSum(logWeights);
    double[] weights = Arrays.stream(logWeights).map(log -> Math.exp(log - logTotal)).toArray();
    double[] logDensities = new double[count];
    double below = 0;
    double crps = 0;
    for (int k = 0; k < count; k++) {
      logDensities[k] = logWeights[k] - logTotal + Normal.logDensity(residual, variances[k]);
      below += weights[k] * Normal.cdf(residual / Math.sqrt(variances[k]));
      crps += weights[k] * Normal.meanAbsolute(residual, variances[k]);
      for (int j = 0; j < count && weights[k] > 0; j++) {
        crps -= weights[k] * weights[j] * Math.sqrt((variances[k] + variances[j]) / (2 * Math.PI));
      }
    }
    return Score.continuous(residual, Normal.quantile(below), -Spectra.logSum(logDensities), crps);
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return Site.of(value, 1);
  }

  @Override
  public Site site(Belief belief, double value) {
    double squared = squared(belief, value);
    boolean aside = learnt && squared > ASIDE;
    double log =
        aside ? logDensity(df, ASIDE) - Math.log(squared / ASIDE) / 2 : logDensity(df, squared);
    return Site.touching(
        belief,
        log - Math.log(belief.noise()) / 2,
        Site.of(value, aside ? 1 / squared : (df + 1) / (df + squared)));
  }

  private static double squared(Belief belief, double value) {
    return (Math.pow(value - belief.mean(), 2) + belief.variance()) / belief.noise();
  }

  private static double logDensity(double df, double squared) {
    return Gamma.logGamma((df + 1) / 2)
        - Gamma.logGamma(df / 2)
        - (Math.log(Math.PI * df) + (df + 1) * Math.log1p(squared / df)) / 2;
  }

  @Override
  public double expectedWeight(Belief belief, int field) {
    return (df + 1) / (df + 3);
  }

  @Override
  public double sensitivity(Belief belief, int field) {
    return 1;
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of(DF, df);
  }

  /** For each bin, its count and its sum of log(1 + q). */
  @Override
  public double[] newEvidence() {
    return new double[2 * BINS];
  }

  @Override
  public void gather(Belief belief, double value, double[] evidence) {
    double squared = squared(belief, value);
    if (squared <= ASIDE) {
      int bin = bin(Math.log1p(squared));
      evidence[2 * bin]++;
      evidence[2 * bin + 1] += Math.log1p(squared);
    }
  }

  @Override
  public Likelihood learn(double[] evidence) {
    if (!learnt || Arrays.stream(evidence).sum() == 0) {
      return this;
    }
    UnivariateFunction bound =
        logDf ->
            IntStream.range(0, BINS)
                .filter(bin -> evidence[2 * bin] > 0)
                .mapToDouble(
                    bin ->
                        evidence[2 * bin]
                            * logDensity(
                                Math.exp(logDf),
                                Math.expm1(evidence[2 * bin + 1] / evidence[2 * bin])))
                .sum();
    double best =
        new BrentOptimizer(1e-6, 1e-6)
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(bound),
                GoalType.MAXIMIZE,
                new SearchInterval(Math.log(fewest(evidence)), Math.log(MOST)))
            .getPoint();
    return new StudentT(Math.exp(best), true);
  }

  /**
   * Where the field has fronts, heavy tails fit best, and then the fronts are taken for errors. So
   * the tails are only as heavy as is needed by the gross errors that are not set aside.
   */
  private static double fewest(double[] evidence) {
    double[] below = IntStream.range(0, BINS).mapToDouble(bin -> evidence[2 * bin]).toArray();
    Arrays.parallelPrefix(below, Double::sum);
    double rows = below[BINS - 1];
    int middle = (int) Arrays.stream(below).filter(count -> count < rows / 2).count();
    double median = Math.expm1(evidence[2 * middle + 1] / evidence[2 * middle]);
    double gross = 1 - below[bin(Math.log1p(GROSS * median))] / rows;
    return Math.max(ROBUST, Math.min(EFFICIENT, TOLERATED / gross - 1));
  }

  private static int bin(double log) {
    return (int) Math.min(BINS - 1, BINS_PER_UNIT * log);
  }
}
