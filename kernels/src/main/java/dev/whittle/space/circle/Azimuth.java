package dev.whittle.space.circle;

/** The harmonic polynomials of the plane, which on the unit circle are its Fourier series. */
public final class Azimuth {
  private Azimuth() {}

  /** Writes 1, then √2 times the real and imaginary parts of (x + iy)^m for m = 1..degree. */
  public static void fill(double x, double y, int degree, double[] values) {
    values[0] = 1;
    double real = Math.sqrt(2);
    double imaginary = 0;
    for (int m = 1; m <= degree; m++) {
      values[2 * m - 1] = real * x - imaginary * y;
      values[2 * m] = real * y + imaginary * x;
      real = values[2 * m - 1];
      imaginary = values[2 * m];
    }
  }
}
