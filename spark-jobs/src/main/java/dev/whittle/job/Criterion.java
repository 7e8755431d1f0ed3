package dev.whittle.job;

/** What makes a site worth observing. */
public enum Criterion {
  /** The fall in the field's variance, averaged over the candidates. */
  VARIANCE,

  /** The expected improvement on the best value. */
  EI,

  /** Being the best site of one draw of the posterior. */
  THOMPSON
}
