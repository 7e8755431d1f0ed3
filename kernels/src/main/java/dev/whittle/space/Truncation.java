package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Setting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which basis to use, and how much of it. What is null is left to the space.
 *
 * @param degree the last level
 * @param rank the number of basis functions
 * @param seed fixes random features
 */
@Api
public record Truncation(
    Features features, @Nullable Integer degree, @Nullable Integer rank, long seed)
    implements Serializable {
  /** The space's own choice. */
  public static final Truncation DEFAULT = new Truncation(Features.EIGEN, null, null, 0);

  /** The two kinds of feature map. */
  @Api
  public enum Features {
    EIGEN,
    RANDOM
  }

  /** Checks the sizes. */
  public Truncation {
    if (degree != null && degree < 0) {
      throw new BadInputException("%s must be 0 or more, not %d.", Setting.DEGREE, degree);
    }
    if (rank != null && rank < 1) {
      throw new BadInputException("%s must be 1 or more, not %d.", Setting.RANK, rank);
    }
  }
}
