package dev.whittle.inference;

import dev.whittle.Api;

/** The part of the trend that needs no covariate. */
@Api
public enum Mean {
  /** An unknown constant, estimated by generalised least squares. */
  CONSTANT,
  /** None: the field is centred on zero. */
  ZERO
}
