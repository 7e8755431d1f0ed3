package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Setting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Which basis to use, and how much of it. What is null is left to the space, and a space with only
 * one kind of features uses that kind.
 *
 * @param degree the last level, counted from 0. On a space of infinite volume, the number of
 *     octaves that the frequencies span.
 * @param rank the number of basis functions. A space that keeps only whole levels may give fewer.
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
    /** Eigenfunctions of the Laplacian, which give the truncated kernel exactly. */
    EIGEN,
    /** Random functions, which give it with an error that falls as 1/√rank. */
    RANDOM
  }

  /**
   * Checks the sizes.
   *
   * @throws BadInputException if the degree is negative, or the rank is under 1
   */
  public Truncation {
    if (degree != null && degree < 0) {
      throw new BadInputException("%s must be 0 or more, not %d.", Setting.DEGREE, degree);
    }
    if (rank != null && rank < 1) {
      throw new BadInputException("%s must be 1 or more, not %d.", Setting.RANK, rank);
    }
  }
}
