package dev.whittle.catalog;

/** Whether a model is truncated. */
public enum Resolution {
  /** One of the others, which a fit chooses before it starts. No fitted model has this. */
  AUTO,
  /** The reduced-rank model, which cannot draw anything finer than its last basis function. */
  SPECTRAL,
  /** The model without truncation. */
  FULL
}
