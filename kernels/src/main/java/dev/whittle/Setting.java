package dev.whittle;

import java.util.Locale;

/**
 * Something that a user chooses, and that an error or a warning may mention. A message takes it as
 * a format argument, so that each front end can name it in its own way.
 *
 * @see BadInputException#message
 * @see Progress#name
 */
public enum Setting {
  NU("the smoothness nu"),
  LENGTHSCALE("the length scale"),
  TIMESCALE("the time scale"),
  VARIANCE("the variance"),
  NOISE("the noise"),
  /** A hyperparameter of a further part of the model. Its name and value follow in the message. */
  PARAMETER("the parameter"),
  LIKELIHOOD("the likelihood"),
  DF("the degrees of freedom"),
  NOISE_RATIO("the noise ratio"),
  OFFSET("offset"),
  SPACE("the space"),
  DEGREE("degree"),
  RANK("rank"),
  TIME_RANK("time rank"),
  FEATURES("the feature type"),
  RESOLUTION("resolution"),
  COUNT("the number of draws"),
  DRIVER_MEMORY("the Java heap memory");

  private final String words;

  Setting(String words) {
    this.words = words;
  }

  /** The name of its command-line option, without the leading dashes: {@code time-rank}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Plain words, for users of the library. */
  @Override
  public String toString() {
    return words;
  }
}
