package dev.whittle.linalg;

/** What {@link Math} leaves to a slow native call. */
public final class Exponential {
  private Exponential() {}

  /** eˣ − 1, to a relative error of a few parts in 10¹⁵. */
  public static double lessOne(double x) {
    if (x < -40) {
      return -1;
    }
    if (Math.abs(x) > 1.0 / 32) {
      return Math.exp(x) - 1;
    }
    double tail = 1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040 + x * (1.0 / 40_320)));
    return x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24 + x * tail))));
  }
}
