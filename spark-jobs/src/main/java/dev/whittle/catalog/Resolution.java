package dev.whittle.catalog;

/** Whether a model is truncated. */
public enum Resolution {
  /** The reduced-rank model, which cannot draw anything finer than its last basis function. */
  SPECTRAL,
  /** The model without truncation. */
  FULL
}
