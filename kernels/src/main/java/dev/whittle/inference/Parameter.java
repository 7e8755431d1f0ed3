package dev.whittle.inference;

import java.util.Locale;

/** A hyperparameter that can be given or learnt. All are positive, and are learnt as logarithms. */
public enum Parameter {
  NU,
  LENGTHSCALE,
  VARIANCE,
  NOISE;

  /** Its name in options, messages and stored models. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
