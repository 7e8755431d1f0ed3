package dev.whittle.inference.likelihood;

/** Normal errors on the logarithms. The marginal likelihood is that of the logarithms too. */
public record LogNormal() implements Likelihood {
  @Override
  public double link(double value) {
    return Math.log(value);
  }

  @Override
  public double response(double... latent) {
    return Math.exp(latent[0]);
  }

  static double mean(double mean, double variance) {
    return Math.exp(mean + variance / 2);
  }

  static double sd(double mean, double variance) {
    return mean(mean, variance) * Math.sqrt(Math.expm1(variance));
  }

  @Override
  public Forecast forecast(Belief belief) {
    return new Forecast(
        mean(belief.mean(), belief.variance()),
        sd(belief.mean(), belief.variance()),
        sd(belief.mean(), belief.variance() + belief.noise()));
  }

  /** The CRPS is that of Baran and Lerch (2015). */
  @Override
  public Score score(Belief belief, double value) {
    double total = belief.variance() + belief.noise();
    double sd = Math.sqrt(total);
    double gap = Math.log(value) - belief.mean();
    double z = gap / sd;
    double tails = Normal.cdf(z - sd) + Normal.cdf(sd / Math.sqrt(2)) - 1;
    return Score.continuous(
        value - mean(belief.mean(), belief.variance()),
        z,
        Math.log(value) - Normal.logDensity(gap, total),
        value * (2 * Normal.cdf(z) - 1) - 2 * mean(belief.mean(), total) * tails);
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return Site.of(Math.log(value), 1);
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
