package dev.whittle.linalg.sparse;

import dev.whittle.linalg.Matrix;
import java.util.Arrays;

/**
 * The entries of Z = A⁻¹ on the pattern of L, which holds that of A. Takahashi's recurrence, Z_ij =
 * δ_ij / d_j − Σ_{k>j} Z_ik L_kj, runs from the last column to the first and never leaves it.
 */
public final class SelectedInverse {
  private final Elimination structure;

  /** Laid out as the factor's panels, with both triangles of each diagonal block. */
  private final double[] inverse;

  SelectedInverse(Elimination structure, double[] panels, double[] pivots) {
    this.structure = structure;
    inverse = structure.newPanels();
    double[] trailing = new double[structure.maxHeight * (Elimination.MAX_WIDTH + 1)];
    int[] local = new int[structure.maxHeight];
    for (int s = structure.supernodes() - 1; s >= 0; s--) {
      for (int top = structure.width(s); top < structure.height(s); ) {
        int bottom = gather(s, top, trailing, local);
        subtractTrailing(s, top, bottom, trailing, panels);
        top = bottom;
      }
      finish(s, panels, pivots);
    }
  }

  /** One entry, which must be on the pattern. */
  public double get(int row, int column) {
    int i = Math.max(structure.position[row], structure.position[column]);
    int j = Math.min(structure.position[row], structure.position[column]);
    int s = structure.supernodeOf[j];
    int p =
        Arrays.binarySearch(structure.rows, structure.rowStart[s], structure.rowStart[s + 1], i);
    if (p < 0) {
      throw new IllegalArgumentException("Entry (" + row + ", " + column + ") was not selected");
    }
    return inverse[columnStart(s, j) + p - structure.rowStart[s]];
  }

  private int columnStart(int s, int column) {
    return structure.panelStart[s] + (column - structure.firstColumn[s]) * structure.height(s);
  }

  /**
   * Copies Z on the panel's rows from the top one down, and on those of them that are columns of
   * the top row's supernode. Returns the row after the last such column.
   */
  private int gather(int s, int top, double[] trailing, int[] local) {
    int[] rows = structure.rows;
    int first = structure.rowStart[s] + top;
    int tall = structure.height(s) - top;
    int owner = structure.supernodeOf[rows[first]];
    int p = structure.rowStart[owner];
    for (int i = 0; i < tall; i++, p++) {
      if (rows[p] != rows[first + i]) {
        p = Arrays.binarySearch(rows, p, structure.rowStart[owner + 1], rows[first + i]);
      }
      local[i] = p - structure.rowStart[owner];
    }
    int wide = 0;
    for (; wide < tall && local[wide] < structure.width(owner); wide++) {
      int from = columnStart(owner, rows[first + wide]);
      for (int i = 0; i < tall; i++) {
        trailing[i + wide * tall] = inverse[from + local[i]];
      }
    }
    return top + wide;
  }

  /** Takes the recurrence's terms in a gathered block of Z, and in its mirror image. */
  private void subtractTrailing(int s, int top, int bottom, double[] trailing, double[] panels) {
    int height = structure.height(s);
    int width = structure.width(s);
    int start = structure.panelStart[s];
    int tall = height - top;
    int wide = bottom - top;
    if (tall * wide * width >= LeftLooking.BLAS_WORK) {
      Matrix block = Matrix.view(trailing, 0, tall, wide);
      Matrix l = Matrix.view(panels, start, height, width);
      Matrix z = Matrix.view(inverse, start, height, width);
      z.block(top, 0, tall, width).addProduct(-1, block, l.block(top, 0, wide, width));
      z.block(top, 0, wide, width)
          .addProduct(
              -1,
              block.block(wide, 0, tall - wide, wide).transpose(),
              l.block(bottom, 0, tall - wide, width));
      return;
    }
    for (int j = 0; j < width; j++) {
      int column = start + j * height + top;
      for (int k = 0; k < wide; k++) {
        double mirrored = 0;
        for (int i = 0; i < tall; i++) {
          double entry = trailing[i + k * tall];
          inverse[column + i] -= entry * panels[column + k];
          mirrored += i < wide ? 0 : entry * panels[column + i];
        }
        inverse[column + k] -= mirrored;
      }
    }
  }

  /** Takes the terms that lie in the panel itself. */
  private void finish(int s, double[] panels, double[] pivots) {
    int height = structure.height(s);
    int width = structure.width(s);
    for (int j = width - 1; j >= 0; j--) {
      int column = structure.panelStart[s] + j * height;
      for (int k = j + 1; k < width; k++) {
        int other = structure.panelStart[s] + k * height;
        double l = panels[column + k];
        double sum = 0;
        for (int i = j + 1; i < width; i++) {
          sum -= inverse[other + i] * panels[column + i];
        }
        for (int i = width; i < height; i++) {
          sum -= inverse[other + i] * panels[column + i];
          inverse[column + i] -= inverse[other + i] * l;
        }
        inverse[column + k] = sum;
        inverse[other + j] = sum;
      }
      double diagonal = 1 / pivots[structure.firstColumn[s] + j];
      for (int i = j + 1; i < height; i++) {
        diagonal -= inverse[column + i] * panels[column + i];
      }
      inverse[column + j] = diagonal;
    }
  }
}
