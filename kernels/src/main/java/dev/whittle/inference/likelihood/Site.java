package dev.whittle.inference.likelihood;

/**
 * The Gaussian observations that stand for one row: for each field, a value whose error variance is
 * the row's noise over a weight.
 *
 * @param logScale the log of the constant by which their density is multiplied to touch the row's
 *     term of the variational bound
 */
public record Site(double[] values, double[] weights, double logScale) {
  /** A weight of zero would need an infinite value. Raising it leaves the gradient as it is. */
  private static final double LEAST_WEIGHT = 1e-12;

  private static final double LONGEST_MOVE = 1e4;

  /** A site of one field, which needs no constant. */
  static Site of(double value, double weight) {
    return new Site(new double[] {value}, new double[] {weight}, 0);
  }

  /**
   * The natural-gradient step of Khan and Lin (2017), from expectations under a belief.
   *
   * @param expected that of the row's log likelihood
   * @param gradients those of its first derivatives
   * @param curvatures those of minus its second derivatives
   */
  static Site touching(Belief belief, double expected, double[] gradients, double[] curvatures) {
    double[] values = new double[gradients.length];
    double[] weights = new double[gradients.length];
    for (int c = 0; c < values.length; c++) {
      weights[c] = Math.max(curvatures[c], Math.abs(gradients[c]) / LONGEST_MOVE + LEAST_WEIGHT);
      values[c] = belief.means()[c] + gradients[c] / weights[c];
    }
    return touching(belief, expected, new Site(values, weights, 0));
  }

  /** A site, scaled so that its expected log density is the row's. */
  static Site touching(Belief belief, double expected, Site site) {
    double logScale = expected;
    for (int c = 0; c < site.values.length; c++) {
      double noise = belief.noise() / site.weights[c];
      logScale -=
          Normal.logDensity(site.values[c] - belief.means()[c], noise)
              - belief.variances()[c] / (2 * noise);
    }
    return new Site(site.values, site.weights, logScale);
  }
}
