package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.LocalKernel;
import dev.whittle.space.Barrier;
import dev.whittle.space.Embedding;
import dev.whittle.space.NamedArrays;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What every part of one field is built by, so that parts which are built apart fit together.
 *
 * @param metric the scale of each ambient coordinate, in which distances are measured
 * @param neighbours how many predecessors a node is conditioned on
 * @param knotCells how many cells a knot needs around it, for each squared spacing of its reach.
 *     The fewer, the closer the knots come to the data.
 * @param tolerance the share of an sd that may be lost in any one step; all else that is dropped
 *     follows it
 */
public record FieldPlan(
    LocalKernel kernel,
    double[] metric,
    int neighbours,
    double knotCells,
    double tolerance,
    @Nullable Barrier barrier)
    implements Serializable {
  /** Up to this many cells, each is conditioned on all before it, and the field is the exact GP. */
  private static final int EXACT = 200;

  private static final int FEWEST_NEIGHBOURS = 30;
  private static final int MOST_NEIGHBOURS = 50;

  /**
   * Up to this many cells can afford the most neighbours. Beyond, they fall so as to keep the work
   * the same.
   */
  private static final double AFFORDABLE = 20_000;

  /** Above this many cells, the finest knots are not worth their cost. */
  private static final int MANY = 200_000;

  /**
   * The plan for some cells.
   *
   * @param neighbours null for as many as their number makes affordable
   */
  public static FieldPlan of(
      LocalKernel kernel, long cells, @Nullable Integer neighbours, @Nullable Barrier barrier) {
    int usual =
        cells <= EXACT
            ? (int) cells
            : (int)
                Math.max(
                    FEWEST_NEIGHBOURS,
                    MOST_NEIGHBOURS * Math.min(1, Math.cbrt(AFFORDABLE / cells)));
    int count = (int) Math.min(cells, Objects.requireNonNullElse(neighbours, usual));
    return new FieldPlan(
        kernel,
        kernel.metric(),
        count,
        cells <= MANY ? 1.5 : 4,
        count == cells ? 1e-7 : 1e-2,
        barrier);
  }

  public Embedding embedding() {
    return kernel.embedding();
  }

  public double noise() {
    return kernel.values().noise();
  }

  /**
   * Knots and the coarsest cells are few, and every gap depends on them, so they get more
   * neighbours.
   */
  int wideNeighbours() {
    return Math.max(neighbours, Math.min(150, 3 * neighbours));
  }

  /** A target gets more too, because its farthest ones fade. */
  public int targetNeighbours() {
    return neighbours + neighbours / 3 + 1;
  }

  public void store(NamedArrays arrays) {
    arrays.put("field.plan", neighbours, knotCells, tolerance);
    arrays.put("field.metric", metric);
  }

  public static FieldPlan restore(
      LocalKernel kernel, @Nullable Barrier barrier, NamedArrays arrays) {
    double[] plan = arrays.get("field.plan");
    return new FieldPlan(
        kernel, arrays.get("field.metric"), (int) plan[0], plan[1], plan[2], barrier);
  }
}
