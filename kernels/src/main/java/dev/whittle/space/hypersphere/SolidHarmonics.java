package dev.whittle.space.hypersphere;

import dev.whittle.space.Points;
import dev.whittle.space.Spectrum;
import dev.whittle.space.circle.Azimuth;
import dev.whittle.space.support.PointwiseBasis;
import java.util.Arrays;
import java.util.Optional;

/** Harmonics of any sphere as homogeneous polynomials, so that no point is a singular pole. */
final class SolidHarmonics extends PointwiseBasis {
  private static final long serialVersionUID = 1L;

  /** Well past this degree, the polynomials overflow near the poles. */
  static final int MAX_DEGREE = 500;

  private final Hypersphere space;

  SolidHarmonics(Hypersphere space, int levels) {
    super(space, space.levels(levels).spectrum());
    this.space = space;
  }

  private int degree() {
    return space.stride() * (spectrum().levels() - 1);
  }

  @Override
  protected void evaluate(Points points, int i, double[] values) {
    int degree = degree();
    double[] plane = new double[2 * degree + 1];
    Azimuth.fill(points.get(i, 0), points.get(i, 1), degree, plane);
    double[][] byDegree = new double[degree + 1][];
    Arrays.setAll(byDegree, m -> Arrays.copyOfRange(plane, Math.max(0, 2 * m - 1), 2 * m + 1));
    double squaredRadius = Math.pow(points.get(i, 0), 2) + Math.pow(points.get(i, 1), 2);
    for (int d = 2; d <= space.dimension(); d++) {
      double t = points.get(i, d);
      squaredRadius += t * t;
      byDegree = climb(byDegree, d, t, squaredRadius);
    }
    for (int l = 0, at = 0; l <= degree; l += space.stride()) {
      System.arraycopy(byDegree[l], 0, values, at, byDegree[l].length);
      at += byDegree[l].length;
    }
  }

  /** Each degree l of the next sphere lists the lower one's degrees 0 to l in turn. */
  private static double[][] climb(double[][] lower, int dimension, double t, double squaredRadius) {
    int[] starts = new int[lower.length + 1];
    double[][] upper = new double[lower.length][];
    for (int m = 0; m < lower.length; m++) {
      starts[m + 1] = starts[m] + lower[m].length;
      upper[m] = new double[starts[m + 1]];
    }
    for (int m = 0; m < lower.length; m++) {
      double previous = 0;
      double current = Ladder.start(dimension, m);
      double below = 0;
      for (int l = m; l < lower.length; l++) {
        for (int f = 0; f < lower[m].length; f++) {
          upper[l][starts[m] + f] = current * lower[m][f];
        }
        double above = Ladder.rung(dimension, m, l - m + 1);
        double next = (t * current - below * squaredRadius * previous) / above;
        previous = current;
        current = next;
        below = above;
      }
    }
    return upper;
  }

  @Override
  public Spectrum omitted() {
    return space.levelsAfter(spectrum().levels());
  }

  @Override
  public String description() {
    return size() + " harmonics to degree " + degree();
  }

  @Override
  public Optional<double[]> constant() {
    return firstFunction();
  }
}
