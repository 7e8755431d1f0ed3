package dev.whittle.linalg.eigen;

import dev.whittle.linalg.sparse.Elimination;
import dev.whittle.linalg.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Cuts the bottom of a spectrum into slices, marching upward. The inertia of A − edge counts the
 * eigenvalues below each edge, and the density so far suggests where the next edge should be.
 */
final class Slicer {
  /** Orthogonalising costs the square of a slice's count, while narrow slices waste solves. */
  private static final int TARGET = 36;

  /** The most eigenvalues of a slice that could be cut. */
  static final int MOST = 52;

  /** How far the last slice may overshoot. */
  private static final int SPARE = 12;

  /**
   * Vectors from two slices are orthogonal to about their residual over their gap. So slices whose
   * eigenvalues come closer than this fraction of the norm are joined.
   */
  private static final double LEAST_GAP = 1e-9;

  /** A point with its count of eigenvalues below, and its distance from the nearest. */
  private record Edge(double at, int below, double clearance) {}

  private final SparseMatrix matrix;
  private final Elimination elimination;
  private final int sought;
  private final double norm;

  /** Counted edges above the last slice, ascending. The last is above the whole spectrum. */
  private final List<Edge> ahead = new ArrayList<>();

  Slicer(SparseMatrix matrix, Elimination elimination, int sought) {
    this.matrix = matrix;
    this.elimination = elimination;
    this.sought = sought;
    norm = matrix.norm();
    ahead.add(new Edge(1.01 * norm, matrix.size(), 0));
  }

  List<Slice> slices() {
    List<Slice> slices = new ArrayList<>();
    Edge low = new Edge(-EigenPlan.RESOLUTION * norm / 4, 0, 0);
    // Weyl's law for a surface: the eigenvalues are evenly spread.
    double spacing = 0.25 * norm / matrix.size();
    double lastEigenvalue = Double.NEGATIVE_INFINITY;
    while (low.below() < sought) {
      Edge high = nextEdge(low, spacing);
      int count = high.below() - low.below();
      if (count > 0) {
        Slice slice = between(low, high);
        double gap = low.at() + low.clearance() - lastEigenvalue;
        if (gap < LEAST_GAP * norm && slice.kind != Slice.Kind.PART_OF_CLUSTER) {
          slice = slices.remove(slices.size() - 1).joinedWith(slice);
        }
        slices.add(slice);
        lastEigenvalue = high.at() - high.clearance();
      }
      spacing = (high.at() - low.at()) / Math.max(1, count);
      ahead.removeIf(edge -> edge.at() <= high.at());
      low = high;
    }
    return slices;
  }

  private Slice between(Edge low, Edge high) {
    int count = high.below() - low.below();
    int needed = sought - low.below();
    // Room below zero, where rounding may put the null vectors' Ritz values.
    double from = low.at() - (low.below() == 0 ? 0.01 * (high.at() - low.at()) : 0);
    if (count > needed + MOST) {
      return new Slice(from, high.at(), low.below(), needed, Slice.Kind.PART_OF_CLUSTER);
    }
    Slice.Kind kind = count <= MOST ? Slice.Kind.ORDINARY : Slice.Kind.CLUSTER;
    return new Slice(from, high.at(), low.below(), count, kind);
  }

  /**
   * An edge with a fair number of eigenvalues between it and the last, or as near as ties allow.
   */
  private Edge nextEdge(Edge low, double spacing) {
    int needed = sought - low.below();
    int aim = needed + 4 <= MOST ? needed + 4 : TARGET;
    int fewest = needed + 4 <= MOST ? needed : TARGET / 2;
    int most = Math.min(MOST, needed + SPARE);
    Edge under = low;
    for (int probes = 0; ; ) {
      int next = 0;
      for (; next < ahead.size() && ahead.get(next).below() - low.below() <= most; next++) {
        under = ahead.get(next);
      }
      int count = under.below() - low.below();
      if (count >= fewest) {
        return under;
      }
      Edge over = ahead.get(next);
      double room = over.at() - under.at();
      int inside = over.below() - under.below();
      // Interpolation stalls at a cluster, so after a few tries the bracket is halved.
      double step = room * (probes++ < 3 ? Math.min(0.7, (aim - count) / (double) inside) : 0.5);
      if (next == ahead.size() - 1) {
        double guess = count > 0 ? (under.at() - low.at()) / count : spacing;
        step = Math.min(room / 2, Math.max((aim - count) * guess, (under.at() - low.at()) / 4));
      }
      boolean tied = Selection.tied(under.at(), over.at(), EigenPlan.RESOLUTION * norm);
      int expected = Math.max(aim, (int) (inside * step / room));
      Optional<Edge> edge = tied ? Optional.empty() : probe(under.at() + step, step, expected);
      if (edge.isEmpty()) {
        return under.equals(low) ? over : under;
      }
      ahead.add(next, edge.get());
    }
  }

  private Optional<Edge> probe(double point, double room, int eigenvalues) {
    return ShiftInvert.near(matrix, elimination, point, room, eigenvalues)
        .map(
            operator ->
                new Edge(operator.shift(), operator.eigenvaluesBelow(), operator.clearance()));
  }
}
