package dev.whittle.inference.likelihood;

/**
 * The independent normal marginals of the latent fields at one row.
 *
 * @param noise the row's error variance, or 1 if its likelihood has no noise
 * @param ofDerivative whether the row is a derivative of the field
 */
public record Belief(double[] means, double[] variances, double noise, boolean ofDerivative) {
  /** The belief about one field's value. */
  public static Belief of(double mean, double variance, double noise) {
    return new Belief(new double[] {mean}, new double[] {variance}, noise, false);
  }

  /** The first field's mean. */
  public double mean() {
    return means[0];
  }

  /** The first field's variance. */
  public double variance() {
    return variances[0];
  }

  /** The belief once a site is seen as well. */
  public Belief given(Site site) {
    double[] moved = new double[means.length];
    double[] narrowed = new double[means.length];
    for (int c = 0; c < moved.length; c++) {
      double gain = variances[c] / (variances[c] + noise / site.weights()[c]);
      moved[c] = means[c] + gain * (site.values()[c] - means[c]);
      narrowed[c] = (1 - gain) * variances[c];
    }
    return new Belief(moved, narrowed, noise, ofDerivative);
  }
}
