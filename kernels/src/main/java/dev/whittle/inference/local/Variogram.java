package dev.whittle.inference.local;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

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

  /** Chebyshev's extreme points on the unit interval. */
  private static final double[] NODES = {0, 0.5 - Math.sqrt(0.125), 0.5, 0.5 + Math.sqrt(0.125), 1};

  private final double reach;
  private final long firstPiece;

  /** Newton's divided differences, piece by piece. */
  private final double[] pieces = new double[(TERMS * OCTAVES) << INDEX_BITS];

  /** Tabulates a function up to a power of two, beyond which it is taken as constant. */
  Variogram(DoubleUnaryOperator function, double reach) {
    this.reach = Math.nextDown(reach);
    this.firstPiece = Double.doubleToRawLongBits(Math.scalb(reach, -OCTAVES)) >> FRACTION_BITS;
    for (int at = 0; at < pieces.length; at += TERMS) {
      double from = Double.longBitsToDouble((firstPiece + at / TERMS) << FRACTION_BITS);
      double to = Double.longBitsToDouble((firstPiece + at / TERMS + 1) << FRACTION_BITS);
      for (int k = 0; k < TERMS; k++) {
        pieces[at + k] = function.applyAsDouble(from + NODES[k] * (to - from));
      }
      for (int order = 1; order < TERMS; order++) {
        for (int k = TERMS - 1; k >= order; k--) {
          pieces[at + k] = (pieces[at + k] - pieces[at + k - 1]) / (NODES[k] - NODES[k - order]);
        }
      }
    }
  }

  double at(double squared) {
    long bits = Double.doubleToRawLongBits(squared < reach ? squared : reach);
    int at = TERMS * (int) ((bits >> FRACTION_BITS) - firstPiece);
    if (at < 0) {
      return 0;
    }
    double u = (bits & (1L << FRACTION_BITS) - 1) * (1.0 / (1L << FRACTION_BITS));
    double inner = pieces[at + 3] + (u - NODES[3]) * pieces[at + 4];
    return pieces[at]
        + u * (pieces[at + 1] + (u - NODES[1]) * (pieces[at + 2] + (u - NODES[2]) * inner));
  }
}
