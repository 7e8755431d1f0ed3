package dev.whittle.inference.likelihood;

/** Normal errors. */
public record Gaussian() implements Likelihood {

  @Override
  public Forecast forecast(Belief belief) {
    return new Forecast(
        belief.mean(), Math.sqrt(belief.variance()), Math.sqrt(belief.variance() + belief.noise()));
  }

  /** The CRPS is that of Gneiting and Raftery (2007). */
  @Override
  public Score score(Belief belief, double value) {
    double residual = value - belief.mean();
    double total = belief.variance() + belief.noise();
    return Score.continuous(
        residual,
        residual / Math.sqrt(total),
        -Normal.logDensity(residual, total),
        Normal.meanAbsolute(residual, total) - Math.sqrt(total / Math.PI));
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return Site.of(value, 1);
  }

  @Override
  public Site site(Belief belief, double value) {
    return firstSite(value, false);
  }

  @Override
  public boolean isConjugate() {
    return true;
  }
}
