package dev.whittle.inference.likelihood;

/**
 * How well one observation was predicted.
 *
 * @param residual the observation less the predicted mean
 * @param z the normal deviate with the same predicted probability below it
 * @param nlpd the negative log predictive density
 * @param crps the continuous ranked probability score
 * @param covered whether it lies in the central 95% interval, or among the likeliest classes that
 *     make up 95%
 */
public record Score(double residual, double z, double nlpd, double crps, boolean covered) {
  private static final double Z_95 = 1.959963984540054;

  /** The score of a continuous value. */
  static Score continuous(double residual, double z, double nlpd, double crps) {
    return new Score(residual, z, nlpd, crps, Math.abs(z) <= Z_95);
  }
}
