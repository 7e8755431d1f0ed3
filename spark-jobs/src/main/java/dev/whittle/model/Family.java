package dev.whittle.model;

import dev.whittle.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kinds of likelihood that users name. */
public enum Family {
  GAUSSIAN,
  BERNOULLI,
  CATEGORICAL,
  POISSON,
  STUDENT_T;

  /** The family with this {@link #key}, in any letter case. */
  public static Family parse(String key) {
    return Arrays.stream(values())
        .filter(family -> family.key().equalsIgnoreCase(key.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--likelihood must be one of %s, not '%s'.",
                    Arrays.stream(values()).map(Family::key).collect(Collectors.joining(", ")),
                    key));
  }

  /** Its name in options and stored models. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether the values are the field plus an error of some variance. */
  public boolean hasNoise() {
    return this == GAUSSIAN || this == STUDENT_T;
  }

  public boolean isClassifier() {
    return this == BERNOULLI || this == CATEGORICAL;
  }
}
