package dev.whittle.catalog;

import dev.whittle.option.OptionType;

/** The kinds of likelihood that users name. */
public enum Family {
  GAUSSIAN,
  BERNOULLI,
  CATEGORICAL,
  POISSON,
  STUDENT_T;

  /** Its name in options and stored models. */
  public String key() {
    return OptionType.key(this);
  }

  /** Whether the values are the field plus an error of some variance. */
  public boolean hasNoise() {
    return this == GAUSSIAN || this == STUDENT_T;
  }

  public boolean isClassifier() {
    return this == BERNOULLI || this == CATEGORICAL;
  }
}
