package dev.whittle.inference.likelihood;

/**
 * What a belief predicts, in the values' own unit.
 *
 * @param sd that of the field
 * @param sdTotal that of a new observation
 * @param probabilities those of a classifier's classes, or none
 */
public record Forecast(double mean, double sd, double sdTotal, double... probabilities) {
  /** The most probable class. */
  public int likeliest() {
    return Categorical.largest(probabilities);
  }
}
