package dev.whittle.inference.likelihood;

import java.io.Serializable;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * How an observation follows from latent fields. A class is given as its index. Implementations are
 * immutable and thread-safe.
 */
public interface Likelihood extends Serializable {
  /** The number of latent fields. */
  default int fields() {
    return 1;
  }

  /** The latent value that stands for a first guess. */
  default double link(double value) {
    return value;
  }

  /** The mean, rate, probability or likeliest class that known latent values give. */
  default double response(double... latent) {
    return latent[0];
  }

  Forecast forecast(Belief belief);

  Score score(Belief belief, double value);

  /** A site from the value alone, for the first step. */
  Site firstSite(double value, boolean ofDerivative);

  /** The site that a full natural-gradient step gives a row. */
  Site site(Belief belief, double value);

  /** Whether the first sites are already exact. */
  default boolean isConjugate() {
    return false;
  }

  /** The longest share of a full step that is safe. */
  default double longestStep() {
    return 1;
  }

  /** The weight that a new observation would have for a field. */
  default double expectedWeight(Belief belief, int field) {
    return 1;
  }

  /** The change in the response for one unit of a field, near a belief. */
  default double sensitivity(Belief belief, int field) {
    return expectedWeight(belief, field);
  }

  /** The likelihood's own parameters, by name. */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** The likelihood with its own parameters at starting values taken from a sample of the rows. */
  default Likelihood initializedFrom(double[] values, IntPredicate ofDerivative) {
    return this;
  }

  /** Zeros for the sums over rows that {@link #learn} needs. */
  default double[] newEvidence() {
    return new double[0];
  }

  /** Adds a row to those sums. */
  default void gather(Belief belief, double value, double[] evidence) {}

  /** The likelihood with its own parameters learnt, unless they were given. */
  default Likelihood learn(double[] evidence) {
    return this;
  }
}
