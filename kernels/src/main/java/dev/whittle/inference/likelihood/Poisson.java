package dev.whittle.inference.likelihood;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.apache.commons.math3.special.Gamma;

/** Counts, whose rate is e to the power of the field. */
public record Poisson() implements Likelihood {
  /** The scores that have no closed form come from this many seeded draws. */
  private static final int DRAWS = 500;

  /** Above this rate a count is drawn as a rounded normal. */
  private static final double LARGE_RATE = 1e4;

  @Override
  public double link(double value) {
    return Math.log(value);
  }

  @Override
  public double response(double... latent) {
    return Math.exp(latent[0]);
  }

  @Override
  public Forecast forecast(Belief belief) {
    double rate = LogNormal.mean(belief.mean(), belief.variance());
    double sd = LogNormal.sd(belief.mean(), belief.variance());
    return new Forecast(rate, sd, Math.hypot(Math.sqrt(rate), sd));
  }

  private static double logMass(double count, double logRate) {
    return count * logRate - Math.exp(logRate) - Gamma.logGamma(count + 1);
  }

  @Override
  public Score score(Belief belief, double value) {
    double[] draws = draws(belief, value);
    Arrays.sort(draws);
    double crps = 0;
    int below = 0;
    int upTo = 0;
    for (int k = 0; k < DRAWS; k++) {
      crps += (Math.abs(draws[k] - value) - draws[k] * (2 * k + 1 - DRAWS) / (DRAWS - 1)) / DRAWS;
      below += draws[k] < value ? 1 : 0;
      upTo += draws[k] <= value ? 1 : 0;
    }
    return new Score(
        value - forecast(belief).mean(),
        Normal.quantile((below + upTo + 1.0) / (2 * DRAWS + 2)),
        -logPredictive(belief, value),
        crps,
        upTo >= 0.025 * DRAWS && below <= 0.975 * DRAWS);
  }

  private static double[] draws(Belief belief, double value) {
    JDKRandomGenerator random = new JDKRandomGenerator(Objects.hash((float) belief.mean(), value));
    double[] draws = new double[DRAWS];
    for (int k = 0; k < DRAWS; k++) {
      double logRate =
          belief.mean() + Math.sqrt(belief.variance()) * Normal.quantile((k + 0.5) / DRAWS);
      double rate = Math.exp(Math.max(-100, Math.min(100, logRate)));
      draws[k] =
          rate > LARGE_RATE
              ? Math.rint(rate + Math.sqrt(rate) * random.nextGaussian())
              : new PoissonDistribution(random, rate, PoissonDistribution.DEFAULT_EPSILON, 1)
                  .sample();
    }
    return draws;
  }

  /** The trapezoid rule, outward from the integrand's mode. */
  private static double logPredictive(Belief belief, double count) {
    double mean = belief.mean();
    double variance = Math.max(1e-12, belief.variance());
    DoubleUnaryOperator integrand = f -> logMass(count, f) + Normal.logDensity(f - mean, variance);
    // From above the mode, Newton's steps fall to it without passing it.
    double mode = Math.max(mean, Math.log(count + 1));
    for (double move = 1; move > 1e-10; ) {
      move = (Math.exp(mode) - count + (mode - mean) / variance) / (Math.exp(mode) + 1 / variance);
      mode -= move;
    }
    double step = 0.4 / Math.sqrt(1 + Math.exp(mode) + 1 / variance);
    double peak = integrand.applyAsDouble(mode);
    double sum = 1;
    for (int side : new int[] {-1, 1}) {
      double term = 1;
      for (int k = 1; term > 1e-12; k++) {
        term = Math.exp(integrand.applyAsDouble(mode + side * k * step) - peak);
        sum += term;
      }
    }
    return peak + Math.log(sum * step);
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return Site.of(Math.log(value + 0.5), value + 0.5);
  }

  @Override
  public Site site(Belief belief, double value) {
    double rate = LogNormal.mean(belief.mean(), consistentVariance(belief));
    return Site.touching(
        belief,
        value * belief.mean() - rate - Gamma.logGamma(value + 1),
        new double[] {value - rate},
        new double[] {rate});
  }

  /**
   * At the optimum a row's weight times its variance is at most 1. On the way there, a larger
   * variance would give a weight that swamps every other, so it is cut to where the product is 1.
   */
  private static double consistentVariance(Belief belief) {
    double log = Math.log(belief.variance());
    for (double excess = 1; excess > 1e-9; ) {
      excess = Math.max(0, log + belief.mean() + Math.exp(log) / 2);
      log -= excess / (1 + Math.exp(log) / 2);
    }
    return Math.exp(log);
  }

  @Override
  public double expectedWeight(Belief belief, int field) {
    return Math.exp(belief.mean());
  }
}
