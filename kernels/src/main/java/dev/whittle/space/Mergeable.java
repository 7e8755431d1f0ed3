package dev.whittle.space;

import java.io.Serializable;

/**
 * A summary of rows that is a sum over them.
 *
 * @param <S> the summary itself
 */
public interface Mergeable<S> extends Serializable {
  Totals totals();

  /** The summary of both sets of rows. It may use this one up. */
  S plus(S other);

  /** A new summary of the same rows, if each counted only for this share of a row. */
  S times(double share);
}
