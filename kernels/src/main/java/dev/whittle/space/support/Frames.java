package dev.whittle.space.support;

import dev.whittle.space.Checks;
import dev.whittle.space.Points;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Matrices with orthonormal columns, stored row by row. A unit vector has one column. */
public final class Frames {
  private Frames() {}

  /** A uniform frame: Gram–Schmidt on Gaussian columns. */
  public static double[] random(int rows, int columns, RandomGenerator random) {
    double[] frame =
        DoubleStream.generate(random::nextGaussian).limit((long) rows * columns).toArray();
    for (int c = 0; c < columns; c++) {
      // The second sweep removes what rounding left of the first.
      for (int step = 0; step < 2 * c; step++) {
        double overlap = dot(frame, 0, rows, columns, step % c, c);
        for (int r = 0; r < rows; r++) {
          frame[r * columns + c] -= overlap * frame[r * columns + step % c];
        }
      }
      double norm = Math.sqrt(dot(frame, 0, rows, columns, c, c));
      for (int r = 0; r < rows; r++) {
        frame[r * columns + c] /= norm;
      }
    }
    return frame;
  }

  /** A block of points, made one after another. */
  public static Points repeat(int count, int coordinates, Supplier<double[]> point) {
    double[] all = new double[Math.multiplyExact(count, coordinates)];
    for (int i = 0; i < count; i++) {
      System.arraycopy(point.get(), 0, all, i * coordinates, coordinates);
    }
    return new Points(coordinates, all);
  }

  /** Whether point i, read as a matrix with this many columns, is a frame. */
  public static boolean isOrthonormal(Points points, int i, int columns) {
    for (int a = 0; a < columns; a++) {
      for (int b = 0; b <= a; b++) {
        double dot =
            dot(
                points.coordinates(),
                i * points.dimension(),
                points.dimension() / columns,
                columns,
                a,
                b);
        if (!(Math.abs(dot - (a == b ? 1 : 0)) < Checks.TOLERANCE)) {
          return false;
        }
      }
    }
    return true;
  }

  /** XᵀY, row by row, for points that are matrices with this many columns. */
  public static double[] overlap(Points x, int i, Points y, int j, int columns) {
    double[] product = new double[columns * columns];
    for (int row = 0; row < x.dimension(); row += columns) {
      for (int a = 0; a < columns; a++) {
        for (int b = 0; b < columns; b++) {
          product[a * columns + b] += x.get(i, row + a) * y.get(j, row + b);
        }
      }
    }
    return product;
  }

  private static double dot(double[] data, int offset, int rows, int columns, int a, int b) {
    double sum = 0;
    for (int r = 0; r < rows; r++) {
      sum += data[offset + r * columns + a] * data[offset + r * columns + b];
    }
    return sum;
  }
}
