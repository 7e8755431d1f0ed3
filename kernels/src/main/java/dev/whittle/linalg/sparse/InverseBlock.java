package dev.whittle.linalg.sparse;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Some rows and columns of A⁻¹ = L⁻ᵀ D⁻¹ L⁻¹. A column of L⁻¹ is zero off the path from its node to
 * the root of the elimination tree, so the work depends on the tree's height and not on its size.
 * In postorder, the columns that pass through one supernode follow each other.
 */
final class InverseBlock {
  /**
   * The rows of L⁻¹ that belong to one supernode, in the columns from one up to, but without,
   * another.
   */
  private static final class Reached {
    int from = Integer.MAX_VALUE;
    int to;
    double[] rows = {};

    int length() {
      return to - from;
    }
  }

  private final Elimination structure;
  private final double[] panels;
  private final double[] pivots;
  private final NavigableMap<Integer, Reached> reach = new TreeMap<>();

  InverseBlock(Elimination structure, double[] panels, double[] pivots) {
    this.structure = structure;
    this.panels = panels;
    this.pivots = pivots;
  }

  /** The block of some nodes, which may repeat. Call it once. */
  Matrix of(int[] nodes) {
    int[] positions =
        Arrays.stream(nodes).map(node -> structure.position[node]).sorted().distinct().toArray();
    trace(positions);
    Matrix upper = Matrix.zeros(positions.length, positions.length);
    while (!reach.isEmpty()) {
      Map.Entry<Integer, Reached> next = reach.pollFirstEntry();
      eliminate(next.getKey(), next.getValue(), upper);
    }
    int[] at =
        Arrays.stream(nodes)
            .map(node -> Arrays.binarySearch(positions, structure.position[node]))
            .toArray();
    return Matrix.tabulate(
        at.length, at.length, (i, j) -> upper.get(Math.min(at[i], at[j]), Math.max(at[i], at[j])));
  }

  /** Finds the supernodes on the paths, and starts each column as a unit vector. */
  private void trace(int[] positions) {
    for (int k = 0; k < positions.length; k++) {
      widen(structure.supernodeOf[positions[k]], k, k + 1);
    }
    for (Map.Entry<Integer, Reached> at = reach.firstEntry();
        at != null;
        at = reach.higherEntry(at.getKey())) {
      int s = at.getKey();
      Reached own = at.getValue();
      own.rows = new double[(structure.width(s) + 1) * own.length()];
      if (structure.height(s) > structure.width(s)) {
        widen(
            structure.supernodeOf[structure.rows[structure.rowStart[s] + structure.width(s)]],
            own.from,
            own.to);
      }
    }
    for (int k = 0; k < positions.length; k++) {
      int s = structure.supernodeOf[positions[k]];
      Reached own = Objects.requireNonNull(reach.get(s));
      own.rows[(positions[k] - structure.firstColumn[s]) * own.length() + k - own.from] = 1;
    }
  }

  private void widen(int supernode, int from, int to) {
    Reached reached = reach.computeIfAbsent(supernode, unused -> new Reached());
    reached.from = Math.min(reached.from, from);
    reached.to = Math.max(reached.to, to);
  }

  /** Finishes one supernode's rows, takes them out of its ancestors', and adds their products. */
  private void eliminate(int s, Reached own, Matrix upper) {
    int width = structure.width(s);
    int height = structure.height(s);
    int length = own.length();
    Matrix panel = Matrix.view(panels, structure.panelStart[s], height, width);
    Matrix finished = Matrix.view(own.rows, 0, length, width);
    if (width > 1) {
      UpperTriangle.of(Matrix.tabulate(width, width, (i, j) -> i < j ? panel.get(j, i) : 1))
          .solveOnRight(finished);
    }
    double[] updates = new double[length * (height - width)];
    Matrix.view(updates, 0, length, height - width)
        .addProduct(1, finished, panel.block(width, 0, height - width, width).transpose());
    Reached ancestor = own;
    for (int i = width, above = s; i < height; i++) {
      int row = structure.rows[structure.rowStart[s] + i];
      if (structure.supernodeOf[row] != above) {
        above = structure.supernodeOf[row];
        ancestor = Objects.requireNonNull(reach.get(above));
      }
      int at = (row - structure.firstColumn[above]) * ancestor.length() + own.from - ancestor.from;
      for (int c = 0; c < length; c++) {
        ancestor.rows[at + c] -= updates[(i - width) * length + c];
      }
    }
    for (int k = 0; k < width; k++) {
      double scale = 1 / Math.sqrt(pivots[structure.firstColumn[s] + k]);
      for (int c = k * length; c < (k + 1) * length; c++) {
        own.rows[c] *= scale;
      }
    }
    upper.block(own.from, own.from, length, length).addOuterProductToUpper(finished);
  }
}
