package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;

/**
 * A summary of any number of observations, whose size does not grow. It determines their {@link
 * NormalEquations}, and depends on no hyperparameter. Not thread-safe.
 *
 * <pre>{@code
 * NormalEquations equations = basis.newSketch().add(first).add(second).normalEquations();
 * }</pre>
 */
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

  /**
   * Folds in a block of observations, and returns this sketch. After an exception the sketch may
   * hold part of the block, and should be discarded.
   *
   * @throws BadInputException if a point is not in the space, a value is not finite, a weight is
   *     not finite and positive, or the number of covariates differs from that of an earlier block
   */
  public Sketch add(Observations observations) {
    builder.add(observations);
    return this;
  }

  /** A snapshot, which can be sent, stored, and merged with those of other rows. */
  public Statistics statistics() {
    return builder.build();
  }

  /**
   * The equations of the observations so far. More may be added afterwards.
   *
   * @throws BadInputException if there are none
   */
  public NormalEquations normalEquations() {
    return NormalEquations.of(basis, sketcher, statistics());
  }
}
