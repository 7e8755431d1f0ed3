package dev.whittle.inference.local;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One less a correlation, tabulated against the squared distance: a quartic for each sixteenth of
 * an octave, found from the bits of the argument. The relative error is about 1e-10, down to the
 * shortest distances, where kriging needs it most.
 */
final class Variogram implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int OCTAVES = 72;
  private static final int INDEX_BITS = 4;
  private static final int FRACTION_BITS = 52 - INDEX_BITS;
  private static final int TERMS = 5;

  /** The bits of a number that tell where its piece starts. */
  private static final long START = -1L << FRACTION_BITS;

  /** Chebyshev's extreme points on the unit interval. */
  private static final double[] NODES = {0, 0.5 - Math.sqrt(0.125), 0.5, 0.5 + Math.sqrt(0.125), 1};

  /** The function is costly, so each octave asks it at only so many Chebyshev points. */
  private static final int SAMPLES = 20;

  /** The weights that take those samples to the nodes of the octave's pieces. */
  private static final double[][] TO_NODES =
      IntStream.range(0, TERMS << INDEX_BITS)
          .mapToObj(
              k -> lagrange(Math.scalb(Math.floorDiv(k, TERMS) + NODES[k % TERMS], -INDEX_BITS)))
          .toArray(double[][]::new);

  private final double reach;
  private final int firstPiece;

  /** Piece by piece, the coefficients of the powers of the distance from its start. */
  private final double[] pieces = new double[(TERMS * OCTAVES) << INDEX_BITS];

  /** Tabulates a function up to a power of two, beyond which it is taken as constant. */
  Variogram(DoubleUnaryOperator function, double reach) {
    this.reach = Math.nextDown(reach);
    this.firstPiece =
        (int) (Double.doubleToRawLongBits(Math.scalb(reach, -OCTAVES)) >> FRACTION_BITS);
    double[] samples = new double[SAMPLES];
    for (int octave = 0; octave < OCTAVES; octave++) {
      double from = Math.scalb(reach, octave - OCTAVES);
      Arrays.setAll(samples, i -> function.applyAsDouble(from * (1 + sample(i))));
      int first = octave * TO_NODES.length;
      for (int k = 0; k < TO_NODES.length; k++) {
        for (int i = 0; i < SAMPLES; i++) {
          pieces[first + k] += TO_NODES[k][i] * (samples[i] - samples[0]);
        }
      }
      for (int at = first; at < first + TO_NODES.length; at += TERMS) {
        toPowers(at, Math.scalb(from, -INDEX_BITS));
        pieces[at] += samples[0];
      }
    }
  }

  /** Where a sample lies on the unit interval. */
  private static double sample(int index) {
    return (1 - Math.cos(Math.PI * index / (SAMPLES - 1))) / 2;
  }

  /** Each sample's weight in the interpolant at a place on the unit interval. */
  private static double[] lagrange(double place) {
    double[] weights = new double[SAMPLES];
    Arrays.setAll(
        weights,
        i ->
            IntStream.range(0, SAMPLES)
                .filter(j -> j != i)
                .mapToDouble(j -> (place - sample(j)) / (sample(i) - sample(j)))
                .reduce(1, (a, b) -> a * b));
    return weights;
  }

  /** Turns a piece's values at its nodes into divided differences, and those into powers. */
  private void toPowers(int at, double width) {
    for (int order = 1; order < TERMS; order++) {
      for (int k = TERMS - 1; k >= order; k--) {
        pieces[at + k] =
            (pieces[at + k] - pieces[at + k - 1]) / ((NODES[k] - NODES[k - order]) * width);
      }
    }
    for (int node = TERMS - 2; node > 0; node--) {
      for (int k = node; k < TERMS - 1; k++) {
        pieces[at + k] -= NODES[node] * width * pieces[at + k + 1];
      }
    }
  }

  /** Writes the covariances, under a variance, at the first of some squared distances. */
  void covariances(double[] distances, int count, double variance, double[] into) {
    double[] c = pieces;
    for (int p = 0; p < count; p++) {
      double squared = distances[p] < reach ? distances[p] : reach;
      long bits = Double.doubleToRawLongBits(squared);
      int at = TERMS * ((int) (bits >> FRACTION_BITS) - firstPiece);
      double u = squared - Double.longBitsToDouble(bits & START);
      double v = u * u;
      // Estrin's scheme, whose products need not wait for each other as Horner's do.
      double drop =
          at < 0 ? 0 : (c[at + 4] * v + (c[at + 2] + c[at + 3] * u)) * v + (c[at] + c[at + 1] * u);
      into[p] = variance - variance * drop;
    }
  }

  /** The same with the covariances' derivatives by the squared distance. */
  void slopes(double[] distances, int count, double variance, double[] into) {
    double[] c = pieces;
    for (int p = 0; p < count; p++) {
      double squared = distances[p];
      long bits = Double.doubleToRawLongBits(squared);
      int at = TERMS * ((int) (bits >> FRACTION_BITS) - firstPiece);
      double u = squared - Double.longBitsToDouble(bits & START);
      into[p] =
          at < 0 || !(squared < reach)
              ? 0
              : -variance
                  * ((c[at + 4] * (4 * u) + 3 * c[at + 3]) * (u * u)
                      + (c[at + 1] + c[at + 2] * (2 * u)));
    }
  }
}
