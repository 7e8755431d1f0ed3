package dev.whittle.model;

import dev.whittle.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The settings of full resolution, of time and of the solvers, which seldom need changing.
 *
 * @param stationary whether the local stage keeps to one kernel, the same everywhere
 * @param neighbours how many cells a target is kriged from, or null for as many as matter
 * @param cells the most cells that the rows are averaged into
 * @param timeRank how many functions of time a reduced-rank model has, or null for the default
 * @param solver where a reduced-rank model is solved; a stored model does not record it
 * @param inducing the most inducing points, or null for none
 * @param batchSize the rows of a variational step, or null for all
 * @param steps the most such steps, or null for the default
 */
public record Tuning(
    boolean stationary,
    @Nullable Integer neighbours,
    int cells,
    @Nullable Integer timeRank,
    SolverChoice solver,
    @Nullable Integer inducing,
    @Nullable Integer batchSize,
    @Nullable Integer steps) {
  public static final Tuning DEFAULT =
      new Tuning(false, null, 2_000_000, null, SolverChoice.AUTO, null, null, null);

  /** Checks the sizes. */
  public Tuning {
    if (neighbours != null && (neighbours < 4 || neighbours > 4096)) {
      throw new BadInputException("--neighbours must be from 4 to 4,096, not %d.", neighbours);
    }
    if (cells < 100 || cells > 100_000_000) {
      throw new BadInputException("--cells must be from 100 to 100,000,000, not %d.", cells);
    }
    if (inducing != null && (inducing < 1 || inducing > 20_000)) {
      throw new BadInputException("--inducing must be from 1 to 20,000, not %d.", inducing);
    }
    if (inducing != null && solver == SolverChoice.DISTRIBUTED) {
      throw new BadInputException("Inducing points are solved on the driver. Leave out --solver.");
    }
    if (batchSize != null && batchSize < 1) {
      throw new BadInputException("--batch-size must be 1 or more, not %d.", batchSize);
    }
    if (steps != null && steps < 1) {
      throw new BadInputException("--steps must be 1 or more, not %d.", steps);
    }
    if (timeRank != null && timeRank < 1) {
      throw new BadInputException("--time-rank must be 1 or more, not %d.", timeRank);
    }
  }

  Tuning withTimeRank(int count) {
    return new Tuning(stationary, neighbours, cells, count, solver, inducing, batchSize, steps);
  }
}
