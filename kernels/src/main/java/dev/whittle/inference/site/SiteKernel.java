package dev.whittle.inference.site;

import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.function.BiFunction;

/** The covariance of one field in a {@link SiteSpace}. Thread-safe. */
public interface SiteKernel extends Serializable {
  /**
   * Turns standard normal numbers into draws.
   *
   * @param noises how many make one draw
   * @param colour gives, for some places and a column of such numbers for each draw, a row for each
   *     place
   */
  record Root(int noises, BiFunction<Points, Matrix, Matrix> colour) {}

  /** The covariance of a few hundred places. */
  Matrix among(Points places);

  /** The field, ready for products with loads at some sites. */
  SiteField over(Points sites);

  /** The same, from what {@link SiteField#store} wrote. */
  default SiteField over(Points sites, NamedArrays stored) {
    return over(sites);
  }

  /** A root, which may have the right covariance only on average over seeds. */
  Root root(long seed);
}
