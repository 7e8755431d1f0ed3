package dev.whittle.inference.likelihood;

/** Two classes. The field is the log odds of the second. */
public record Bernoulli() implements Likelihood {
  @Override
  public double link(double value) {
    return Math.log(value / (1 - value));
  }

  @Override
  public double response(double... latent) {
    return logistic(latent[0]);
  }

  private static double logistic(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  @Override
  public Forecast forecast(Belief belief) {
    // The rarer class is integrated, so that a small probability keeps its digits.
    double[] moments = new double[2];
    Normal.integrate(
        -Math.abs(belief.mean()),
        belief.variance(),
        (f, weight) -> {
          double p = logistic(f);
          moments[0] += weight * p;
          moments[1] += weight * p * p;
        });
    double rarer = moments[0];
    double second = belief.mean() > 0 ? 1 - rarer : rarer;
    return new Forecast(
        second,
        Math.sqrt(Math.max(0, moments[1] - rarer * rarer)),
        Math.sqrt(rarer * (1 - rarer)),
        belief.mean() > 0 ? rarer : 1 - rarer,
        second);
  }

  @Override
  public Score score(Belief belief, double value) {
    Forecast forecast = forecast(belief);
    return Categorical.score(forecast.probabilities(), (int) value, value - forecast.mean());
  }

  @Override
  public Site firstSite(double value, boolean ofDerivative) {
    return site(Belief.of(0, 0, 1), value);
  }

  @Override
  public Site site(Belief belief, double value) {
    double sign = 2 * value - 1;
    double[] expected = new double[1];
    double[] gradient = new double[1];
    double[] curvature = new double[1];
    Normal.integrate(
        sign * belief.mean(),
        belief.variance(),
        (margin, weight) -> {
          double odds = Math.exp(-Math.abs(margin));
          double likelier = 1 / (1 + odds);
          expected[0] += weight * (Math.min(0, margin) + Math.log(likelier));
          gradient[0] += weight * sign * (margin > 0 ? odds * likelier : likelier);
          curvature[0] += weight * odds * likelier * likelier;
        });
    return Site.touching(belief, expected[0], gradient, curvature);
  }

  @Override
  public double expectedWeight(Belief belief, int field) {
    return site(belief, 0).weights()[0];
  }
}
