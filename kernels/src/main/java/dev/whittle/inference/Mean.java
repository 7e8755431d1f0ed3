package dev.whittle.inference;

import dev.whittle.Api;

/**
 * The intercept of the trend β₀ + Σ_c β_c z_c(x), in which the z_c are the covariates. The effects
 * β_c are always estimated by generalised least squares.
 */
@Api
public enum Mean {
  /** β₀ is unknown, and is estimated with the effects. */
  CONSTANT,
  /** β₀ = 0: without covariates, the field is centred on zero. */
  ZERO
}
