package dev.whittle.inference;

/** The part of the trend that needs no covariate. */
public enum Mean {
  /** An unknown constant, estimated by generalised least squares. */
  CONSTANT,
  /** None: the field is centred on zero. */
  ZERO
}
