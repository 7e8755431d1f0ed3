package dev.whittle.space.sphere;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * The "exponential of semicircle" window exp(β (√(1 − z²) − 1)) of Barnett, Magland and af
 * Klinteberg (2019), as one polynomial for each cell that it covers. On a twice-oversampled grid, a
 * window of p cells is accurate to about 10^(−p).
 *
 * <p>A point lies at a <i>position</i> z from −1 to 1 within its cell. Tap j is then the window at
 * j − (p − 1)/2 − z/2 cells from the point.
 */
final class Window {
  /** For sketches, where errors of many rows average out. */
  static final Window SPREADING = new Window(12);

  /** For posteriors, where the variance at sea can be a ten-billionth of that on land. */
  static final Window INTERPOLATION = new Window(16);

  private final int width;

  /** The coefficient of z^k in tap j is at [k][j]. */
  private final double[][] coefficients;

  private Window(int width) {
    this.width = width;
    int terms = width + 2;
    this.coefficients = new double[terms][width];
    double[] nodes = new double[terms];
    Arrays.setAll(nodes, i -> Math.cos(Math.PI * (i + 0.5) / terms));
    DecompositionSolver vandermonde =
        new QRDecomposition(
                MatrixUtils.createRealMatrix(
                    Arrays.stream(nodes)
                        .mapToObj(
                            z ->
                                IntStream.range(0, terms)
                                    .mapToDouble(k -> Math.pow(z, k))
                                    .toArray())
                        .toArray(double[][]::new)))
            .getSolver();
    for (int j = 0; j < width; j++) {
      int tap = j;
      RealVector fit =
          vandermonde.solve(
              MatrixUtils.createRealVector(
                  Arrays.stream(nodes).map(z -> exact(distance(tap, z))).toArray()));
      for (int k = 0; k < terms; k++) {
        coefficients[k][j] = fit.getEntry(k);
      }
    }
  }

  private double distance(int tap, double position) {
    return tap - (width - 1 + position) / 2;
  }

  private double exact(double distance) {
    double z = 2 * distance / width;
    // The exponent is rearranged so that it loses no digits near the centre.
    return Math.exp(-2.3 * width * z * z / (1 + Math.sqrt(1 - z * z)));
  }

  int width() {
    return width;
  }

  int terms() {
    return coefficients.length;
  }

  double coefficient(int power, int tap) {
    return coefficients[power][tap];
  }

  /** Writes every tap. Mirrored taps share their even part, and their odd part but for its sign. */
  void evaluate(double position, double[] taps) {
    double square = position * position;
    for (int j = 0; j < width / 2; j++) {
      double even = 0;
      double odd = 0;
      for (int k = coefficients.length - 2; k >= 0; k -= 2) {
        even = even * square + coefficients[k][j];
        odd = odd * square + coefficients[k + 1][j];
      }
      taps[j] = even + position * odd;
      taps[width - 1 - j] = even - position * odd;
    }
  }

  /** The window's Fourier transform at 0, 1, ... times a frequency, in radians for each cell. */
  double[] transform(double frequency, int count) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(width);
    double[] transform = new double[count];
    double[] taps = new double[width];
    for (int q = 0; q < rule.getNumberOfPoints(); q++) {
      evaluate(rule.getPoint(q), taps);
      for (int j = 0; j < width; j++) {
        double step = frequency * distance(j, rule.getPoint(q));
        for (int k = 0; k < count; k++) {
          transform[k] += rule.getWeight(q) / 2 * taps[j] * Math.cos(k * step);
        }
      }
    }
    return transform;
  }
}
