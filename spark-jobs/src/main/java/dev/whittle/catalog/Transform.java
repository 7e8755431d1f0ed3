package dev.whittle.catalog;

/** The scale on which values are Gaussian. Results are given back in the values' own unit. */
public enum Transform {
  NONE,

  /** For quantities that must stay positive. Errors are then relative, and offsets are factors. */
  LOG
}
