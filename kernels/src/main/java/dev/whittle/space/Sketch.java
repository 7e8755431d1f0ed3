package dev.whittle.space;

import dev.whittle.Api;

/** A summary of any number of observations, whose size does not grow. Not thread-safe. */
@Api
public final class Sketch {
  private final Basis basis;
  private final Sketcher sketcher;
  private final StatisticsBuilder builder;

  /** An empty sketch that uses a chosen sketcher. {@link Basis#newSketch} picks the fastest. */
  public Sketch(Basis basis, Sketcher sketcher) {
    this.basis = basis;
    this.sketcher = sketcher;
    this.builder = new StatisticsBuilder(sketcher);
  }

  /** Folds in a block of rows. */
  public Sketch add(Observations observations) {
    builder.add(observations);
    return this;
  }

  /** A snapshot, which can be sent, stored, and merged with those of other rows. */
  public Statistics statistics() {
    return builder.build();
  }

  public NormalEquations normalEquations() {
    return NormalEquations.of(basis, sketcher, statistics());
  }
}
