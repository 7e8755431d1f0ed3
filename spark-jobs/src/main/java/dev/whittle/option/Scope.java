package dev.whittle.option;

/** Something that only some runs have, and without which some options have no effect. */
public enum Scope {
  REDUCED_RANK("a reduced-rank model"),
  RANDOM_FEATURES("random features"),
  NORMAL_EQUATIONS("a reduced-rank model without inducing points"),
  NEIGHBOURS("full resolution on the sphere or in Euclidean space"),
  VARYING("full resolution on the sphere or in Euclidean space, and a sum of parts over time"),
  TIME("a model with --time"),
  TIME_STEPS("--time at reduced rank, on a graph or a mesh, or with cycles"),
  VARIATIONAL("a fit that takes variational steps"),
  CLASSES("--likelihood bernoulli or categorical"),
  CSV("CSV input");

  private final String description;

  Scope(String description) {
    this.description = description;
  }

  /** What it is, as the end of "It serves only ...". */
  public String description() {
    return description;
  }
}
