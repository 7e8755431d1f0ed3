package dev.whittle.inference.likelihood;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Normal errors on values and on derivatives, which differ in unit and so in noise.
 *
 * @param ratio a derivative's error variance over a value's
 * @param before the ratio of the pass before, which made the present beliefs
 */
public record TwoNoises(double ratio, double before, boolean learnt) implements Likelihood {
  /** The name of the ratio. */
  public static final String RATIO = "noiseRatio";

  private static final Gaussian GAUSSIAN = new Gaussian();

  /** Checks the ratio. */
  public TwoNoises {
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      throw new BadInputException(
          "%s must be positive and finite, not %s.", Setting.NOISE_RATIO, ratio);
    }
  }

  /** The likelihood at a ratio. */
  public TwoNoises(double ratio, boolean learnt) {
    this(ratio, ratio, learnt);
  }

  /** Both kinds of row start with the same share of noise. */
  @Override
  public Likelihood initializedFrom(double[] values, IntPredicate ofDerivative) {
    double[] slopes =
        IntStream.range(0, values.length)
            .filter(ofDerivative)
            .mapToDouble(i -> values[i])
            .toArray();
    double[] levels =
        IntStream.range(0, values.length)
            .filter(ofDerivative.negate())
            .mapToDouble(i -> values[i])
            .toArray();
    double start = StatUtils.sumSq(slopes) / slopes.length / StatUtils.variance(levels);
    return learnt && start > 0 && Double.isFinite(start) ? new TwoNoises(start, true) : this;
  }

  private Belief own(Belief belief) {
    return belief.ofDerivative()
        ? Belief.of(belief.mean(), belief.variance(), ratio * belief.noise())
        : belief;
  }

  @Override
  public Forecast forecast(Belief belief) {
    return GAUSSIAN.forecast(own(belief));
  }

  @Override
  public Score score(Belief belief, double value) {
    return GAUSSIAN.score(own(belief), value);
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return Site.of(value, ofDerivative ? 1 / ratio : 1);
  }

  @Override
  public Site site(Belief belief, double value) {
    return firstSite(value, belief.ofDerivative());
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of(RATIO, ratio);
  }

  /** The derivatives' squared residuals over their noise, their count, and their leverage. */
  @Override
  public double[] newEvidence() {
    return new double[3];
  }

  @Override
  public void gather(Belief belief, double value, double[] evidence) {
    if (belief.ofDerivative()) {
      double noise = ratio * belief.noise();
      evidence[0] += Math.pow(value - belief.mean(), 2) / noise;
      evidence[1]++;
      evidence[2] += Math.min(1, belief.variance() / (before * belief.noise()));
    }
  }

  /** MacKay's (1992) fixed point of the marginal likelihood. */
  @Override
  public Likelihood learn(double[] evidence) {
    double factor = evidence[0] / (evidence[1] - evidence[2]);
    return learnt && factor > 0
        ? new TwoNoises(
            Math.max(1e-20, Math.min(1e20, ratio * Math.max(1e-4, Math.min(1e4, factor)))),
            ratio,
            true)
        : this;
  }
}
