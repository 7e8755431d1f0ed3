package dev.whittle.linalg;

/** A Cholesky factorisation met a pivot that was not positive. */
public final class NotPositiveDefiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  /** Names the pivot, counted from zero. */
  public NotPositiveDefiniteException(int pivot) {
    super("The matrix is not positive definite at pivot " + pivot);
  }
}
