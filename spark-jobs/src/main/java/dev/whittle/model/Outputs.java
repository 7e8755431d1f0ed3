package dev.whittle.model;

import java.util.List;

/**
 * The names of a prediction's columns.
 *
 * @param gradient whether the gradient of the mean is added too
 */
public record Outputs(String mean, String sd, String sdTotal, boolean gradient) {
  /** The names that the commands use. */
  public static final Outputs DEFAULT = new Outputs("mean", "sd", "sd_total", false);

  /** The three that every model gives. */
  public List<String> names() {
    return List.of(mean, sd, sdTotal);
  }

  public Outputs withGradient(boolean wanted) {
    return new Outputs(mean, sd, sdTotal, wanted);
  }
}
