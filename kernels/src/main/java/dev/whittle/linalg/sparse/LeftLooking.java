package dev.whittle.linalg.sparse;

import dev.whittle.linalg.Matrix;
import java.util.Arrays;

/**
 * One numeric LDLᵀ factorisation. Each panel is assembled, takes the updates of the earlier panels
 * that reach its columns, and is then factored as a dense block.
 */
final class LeftLooking {
  /** Below this many multiplications, a call to BLAS costs more than it saves. */
  static final int BLAS_WORK = 600;

  private static final int NONE = -1;

  private final Elimination structure;
  private final int[] rows;
  private final double[] panels;
  private final double[] pivots;

  /** Where each row lies in the current panel. */
  private final int[] local;

  // Finished panels wait in the list of the next supernode that they update.
  private final int[] firstWaiting;
  private final int[] nextWaiting;
  private final int[] nextRow;

  private final double[] scaled = new double[Elimination.MAX_WIDTH * (Elimination.MAX_WIDTH + 1)];
  private final double[] product;

  LeftLooking(Elimination structure) {
    this.structure = structure;
    rows = structure.rows;
    panels = structure.newPanels();
    pivots = new double[structure.size()];
    local = new int[structure.size()];
    firstWaiting = new int[structure.supernodes()];
    nextWaiting = new int[structure.supernodes()];
    nextRow = new int[structure.supernodes()];
    product = new double[structure.maxHeight * (Elimination.MAX_WIDTH + 1)];
    Arrays.fill(firstWaiting, NONE);
  }

  SparseFactor factor(SparseMatrix matrix, double shift) {
    for (int s = 0; s < structure.supernodes(); s++) {
      assemble(s, matrix, shift);
      for (int source = firstWaiting[s]; source != NONE; ) {
        int following = nextWaiting[source];
        update(s, source);
        source = following;
      }
      factorColumns(s, 0, structure.width(s));
      await(s, structure.width(s));
    }
    return new SparseFactor(structure, panels, pivots);
  }

  private void assemble(int s, SparseMatrix matrix, double shift) {
    int height = structure.height(s);
    int rowStart = structure.rowStart[s];
    for (int k = 0; k < height; k++) {
      local[rows[rowStart + k]] = k;
    }
    for (int k = 0; k < structure.width(s); k++) {
      int j = structure.firstColumn[s] + k;
      int node = structure.order[j];
      int column = structure.panelStart[s] + k * height;
      for (int p = matrix.start[node]; p < matrix.start[node + 1]; p++) {
        int i = structure.position[matrix.columns[p]];
        if (i >= j) {
          if (local[i] >= height || rows[rowStart + local[i]] != i) {
            throw new IllegalArgumentException(
                "Entry (" + node + ", " + matrix.columns[p] + ") is outside the analysed pattern");
          }
          panels[column + local[i]] = matrix.values[p];
        }
      }
      panels[column + k] -= shift;
    }
  }

  private void await(int source, int row) {
    if (row < structure.height(source)) {
      int target = structure.supernodeOf[rows[structure.rowStart[source] + row]];
      nextRow[source] = row;
      nextWaiting[source] = firstWaiting[target];
      firstWaiting[target] = source;
    }
  }

  /** Subtracts the source's share of L D Lᵀ from the target's columns. */
  private void update(int target, int source) {
    int height = structure.height(source);
    int width = structure.width(source);
    int rowStart = structure.rowStart[source];
    int top = nextRow[source];
    int bottom = top + 1;
    while (bottom < height && rows[rowStart + bottom] < structure.firstColumn[target + 1]) {
      bottom++;
    }
    int tall = height - top;
    int wide = bottom - top;
    boolean dense = width > 1 && tall * wide * width >= BLAS_WORK;
    if (dense) {
      Arrays.fill(product, 0, tall * wide, 0);
      subtractProduct(Matrix.view(product, 0, tall, wide), source, top, 0, width);
    }
    for (int j = top; j < bottom; j++) {
      int to = structure.panelStart[target] + local[rows[rowStart + j]] * structure.height(target);
      if (dense) {
        int from = (j - top) * tall - top;
        for (int i = j; i < height; i++) {
          panels[to + local[rows[rowStart + i]]] += product[from + i];
        }
        continue;
      }
      for (int k = 0; k < width; k++) {
        int from = structure.panelStart[source] + k * height;
        double factor = panels[from + j] * pivots[structure.firstColumn[source] + k];
        for (int i = j; i < height; i++) {
          panels[to + local[rows[rowStart + i]]] -= factor * panels[from + i];
        }
      }
    }
    await(source, bottom);
  }

  /** Subtracts the block of L D Lᵀ whose corner is at (top, top), over some columns of a panel. */
  private void subtractProduct(Matrix target, int s, int top, int first, int count) {
    int height = structure.height(s);
    int wide = target.columns();
    for (int k = 0; k < count; k++) {
      int from = structure.panelStart[s] + (first + k) * height + top;
      double pivot = pivots[structure.firstColumn[s] + first + k];
      for (int j = 0; j < wide; j++) {
        scaled[j + k * wide] = panels[from + j] * pivot;
      }
    }
    target.addProduct(
        -1,
        panel(s).block(top, first, height - top, count),
        Matrix.view(scaled, 0, wide, count).transpose());
  }

  private void factorColumns(int s, int first, int end) {
    int height = structure.height(s);
    int count = end - first;
    if (count > 3 && (height - first) * count * count >= 4 * BLAS_WORK) {
      int middle = first + count / 2;
      factorColumns(s, first, middle);
      Matrix rest = panel(s).block(middle, middle, height - middle, end - middle);
      subtractProduct(rest, s, middle, first, middle - first);
      factorColumns(s, middle, end);
      return;
    }
    for (int j = first; j < end; j++) {
      int to = structure.panelStart[s] + j * height;
      for (int k = first; k < j; k++) {
        int from = structure.panelStart[s] + k * height;
        double factor = panels[from + j] * pivots[structure.firstColumn[s] + k];
        for (int i = j; i < height; i++) {
          panels[to + i] -= factor * panels[from + i];
        }
      }
      pivots[structure.firstColumn[s] + j] = panels[to + j];
      double reciprocal = 1 / panels[to + j];
      for (int i = j + 1; i < height; i++) {
        panels[to + i] *= reciprocal;
      }
    }
  }

  private Matrix panel(int s) {
    return Matrix.view(panels, structure.panelStart[s], structure.height(s), structure.width(s));
  }
}
