package dev.whittle.inference.local;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A factor on the variance at a point, from how surprising its neighbours are to each other: large
 * in the Gulf Stream, small in the gyres. It is the posterior mean of an unknown local variance,
 * with nearer neighbours counting more.
 *
 * @param memory the weight of a neighbour falls by e for this many nearer ones
 * @param prior how many neighbours the stationary model is worth
 * @param gain the factor's overall level
 */
record VaryingVariance(double memory, double prior, double gain) implements Serializable {
  /** A factor of 1 everywhere. */
  static final VaryingVariance NONE = new VaryingVariance(1, 1e300, 1);

  private static final double CHI_SQUARED_95 = 3.841458820694124;
  private static final double[] MEMORIES = {4, 8, 16, 32, 64};
  private static final double[] PRIORS = {0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000};

  /**
   * The factor. Far from all data it returns to 1.
   *
   * @param innovations those of the neighbours, farthest first
   * @param presence how far each of them counts
   * @param unexplained the share of the prior variance that kriging leaves
   */
  double factor(double[] innovations, double[] presence, double unexplained) {
    return given(evidence(innovations, presence, memory), unexplained);
  }

  private double given(double[] evidence, double unexplained) {
    double local = gain * (prior + evidence[0]) / (prior + evidence[1]);
    return local + unexplained * (1 - local);
  }

  /** The weighted sum of squares, and the sum of the weights. */
  private static double[] evidence(double[] innovations, double[] presence, double memory) {
    double decay = Math.exp(-1 / memory);
    double[] sums = new double[2];
    for (int j = 0; j < innovations.length; j++) {
      double kept = 1 - presence[j] * (1 - decay);
      sums[0] = kept * sums[0] + innovations[j] * innovations[j];
      sums[1] = kept * sums[1] + presence[j];
    }
    return sums;
  }

  /**
   * What one probe shows: its squared error in stationary variances, and what {@link #factor}
   * takes.
   */
  record Trial(double squaredError, double[] innovations, double[] presence, double unexplained) {}

  /** The rule under which the probes' errors are likeliest, or none if it gains too little. */
  static VaryingVariance learn(List<Trial> trials) {
    VaryingVariance best = NONE;
    // Three parameters must earn their keep, at log n each.
    double least =
        trials.stream().mapToDouble(Trial::squaredError).sum() - 3 * Math.log(trials.size() + 10.0);
    for (double memory : MEMORIES) {
      double[][] evidence =
          trials.stream()
              .map(trial -> evidence(trial.innovations(), trial.presence(), memory))
              .toArray(double[][]::new);
      for (double prior : PRIORS) {
        VaryingVariance unit = new VaryingVariance(memory, prior, 1);
        double gain =
            IntStream.range(0, evidence.length)
                .mapToDouble(
                    i ->
                        trials.get(i).squaredError()
                            / unit.given(evidence[i], trials.get(i).unexplained()))
                .average()
                .orElse(1);
        VaryingVariance rule = new VaryingVariance(memory, prior, gain);
        double deviance = 0;
        for (int i = 0; i < evidence.length; i++) {
          double factor = rule.given(evidence[i], trials.get(i).unexplained());
          deviance += trials.get(i).squaredError() / factor + Math.log(factor);
        }
        if (deviance < least) {
          least = deviance;
          best = rule;
        }
      }
    }
    return best.equals(NONE) ? NONE : best.covering(trials);
  }

  /**
   * The same rule with the gain at which 95% intervals hold 95% of the probes, whatever their
   * tails.
   */
  private VaryingVariance covering(List<Trial> trials) {
    double[] ratios =
        trials.stream()
            .mapToDouble(
                trial ->
                    trial.squaredError()
                        / factor(trial.innovations(), trial.presence(), trial.unexplained()))
            .sorted()
            .toArray();
    return new VaryingVariance(
        memory, prior, gain * ratios[ratios.length * 19 / 20] / CHI_SQUARED_95);
  }
}
