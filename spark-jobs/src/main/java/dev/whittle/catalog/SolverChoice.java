package dev.whittle.catalog;

/** Where the normal equations of a reduced-rank model are solved. */
public enum SolverChoice {
  /** On the driver if it has the memory, and else distributed. */
  AUTO,

  /** In one array on the driver. */
  DRIVER,

  /** As tiles on the executors. */
  DISTRIBUTED
}
