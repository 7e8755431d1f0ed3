package dev.whittle.inference.likelihood;

import dev.whittle.BadInputException;
import java.util.Map;

/**
 * Normal errors on values and on derivatives, which differ in unit and so in noise.
 *
 * @param ratio a derivative's error variance over a value's
 */
public record TwoNoises(double ratio, boolean learnt) implements Likelihood {
  /** The name of the ratio. */
  public static final String RATIO = "noiseRatio";

  private static final Gaussian GAUSSIAN = new Gaussian();

  /** Checks the ratio. */
  public TwoNoises {
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      throw new BadInputException("--noise-ratio must be positive and finite, not %s.", ratio);
    }
  }

  private Belief own(Belief belief) {
    return belief.ofDerivative()
        ? Belief.of(belief.mean(), belief.variance(), ratio * belief.noise())
        : belief;
  }

  @Override
  public double link(double value) {
    return value;
  }

  @Override
  public double response(double... latent) {
    return latent[0];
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
  public Site firstSite(double value) {
    return Site.of(value, 1);
  }

  @Override
  public Site site(Belief belief, double value) {
    return Site.of(value, belief.ofDerivative() ? 1 / ratio : 1);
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
      evidence[2] += Math.min(1, belief.variance() / noise);
    }
  }

  /** MacKay's (1992) fixed point of the marginal likelihood. */
  @Override
  public Likelihood learn(double[] evidence) {
    double factor = evidence[0] / (evidence[1] - evidence[2]);
    return learnt && factor > 0
        ? new TwoNoises(
            Math.max(1e-20, Math.min(1e20, ratio * Math.max(1e-4, Math.min(1e4, factor)))), true)
        : this;
  }
}
