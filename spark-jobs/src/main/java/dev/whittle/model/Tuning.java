package dev.whittle.model;

import dev.whittle.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The settings of full resolution, of time and of the solver, which seldom need changing.
 *
 * @param stationary whether the local stage keeps to one kernel, the same everywhere
 * @param neighbours how many cells a target is kriged from, or null for as many as matter
 * @param cells the most cells that the rows are averaged into
 * @param timeRank how many functions of time a reduced-rank model has, or null for the default
 * @param solver where a reduced-rank model is solved; a stored model does not record it
 */
public record Tuning(
    boolean stationary,
    @Nullable Integer neighbours,
    int cells,
    @Nullable Integer timeRank,
    SolverChoice solver) {
  public static final Tuning DEFAULT = new Tuning(false, null, 2_000_000, null, SolverChoice.AUTO);

  /** Checks the sizes. */
  public Tuning {
    if (neighbours != null && (neighbours < 4 || neighbours > 4096)) {
      throw new BadInputException("--neighbours must be from 4 to 4,096, not %d.", neighbours);
    }
    if (cells < 100 || cells > 100_000_000) {
      throw new BadInputException("--cells must be from 100 to 100,000,000, not %d.", cells);
    }
    if (timeRank != null && timeRank < 1) {
      throw new BadInputException("--time-rank must be 1 or more, not %d.", timeRank);
    }
  }

  Tuning withTimeRank(int count) {
    return new Tuning(stationary, neighbours, cells, count, solver);
  }
}
