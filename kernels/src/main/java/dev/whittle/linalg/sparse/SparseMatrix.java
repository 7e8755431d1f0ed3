package dev.whittle.linalg.sparse;

import dev.whittle.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An immutable sparse symmetric matrix. Both triangles are stored by rows, with ascending columns.
 * The pattern always holds the diagonal, and keeps entries whose value is zero.
 */
public final class SparseMatrix implements Serializable {
  private static final long serialVersionUID = 1L;

  final int[] start;
  final int[] columns;
  final double[] values;

  private SparseMatrix(int[] start, int[] columns, double[] values) {
    this.start = start;
    this.columns = columns;
    this.values = values;
  }

  /**
   * Sums triplets. Each one off the diagonal stands for itself and its mirror image, so a pair of
   * nodes is given once, in either order.
   */
  public static SparseMatrix ofTriplets(int size, int[] rows, int[] columns, double[] values) {
    int[] start = new int[size + 1];
    for (int k = 0; k < rows.length; k++) {
      Objects.checkIndex(rows[k], size);
      Objects.checkIndex(columns[k], size);
      if (!Double.isFinite(values[k])) {
        throw new IllegalArgumentException(
            "Entry (" + rows[k] + ", " + columns[k] + ") is " + values[k]);
      }
      if (rows[k] != columns[k]) {
        start[rows[k] + 1]++;
        start[columns[k] + 1]++;
      }
    }
    int[] next = new int[size];
    for (int i = 0; i < size; i++) {
      start[i + 1] = Math.addExact(start[i + 1], start[i] + 1);
      next[i] = start[i] + 1;
    }
    int[] indices = new int[start[size]];
    double[] entries = new double[start[size]];
    for (int i = 0; i < size; i++) {
      indices[start[i]] = i;
    }
    for (int k = 0; k < rows.length; k++) {
      if (rows[k] == columns[k]) {
        entries[start[rows[k]]] += values[k];
      } else {
        indices[next[rows[k]]] = columns[k];
        entries[next[rows[k]]++] = values[k];
        indices[next[columns[k]]] = rows[k];
        entries[next[columns[k]]++] = values[k];
      }
    }
    return sorted(start, indices, entries).withRepeatsSummed();
  }

  /**
   * Copies compressed rows that hold both triangles. Columns may come in any order, and repeats are
   * summed. Only the lower triangle is read.
   */
  public static SparseMatrix ofRows(int[] start, int[] columns, double[] values) {
    int size = start.length - 1;
    int count = 0;
    int[] rows = new int[start[size]];
    int[] lower = new int[start[size]];
    double[] entries = new double[start[size]];
    for (int i = 0; i < size; i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        if (Objects.checkIndex(columns[p], size) <= i) {
          rows[count] = i;
          lower[count] = columns[p];
          entries[count++] = values[p];
        }
      }
    }
    return ofTriplets(size, Arrays.copyOf(rows, count), lower, entries);
  }

  /** Transposing a symmetric matrix sorts its rows. */
  private static SparseMatrix sorted(int[] start, int[] columns, double[] values) {
    int size = start.length - 1;
    int[] next = start.clone();
    SparseMatrix result = new SparseMatrix(start, new int[start[size]], new double[start[size]]);
    for (int i = 0; i < size; i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        int q = next[columns[p]]++;
        result.columns[q] = i;
        result.values[q] = values[p];
      }
    }
    return result;
  }

  /** Uses this matrix up. */
  private SparseMatrix withRepeatsSummed() {
    int[] kept = new int[start.length];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        if (count > kept[i] && columns[count - 1] == columns[p]) {
          values[count - 1] += values[p];
        } else {
          columns[count] = columns[p];
          values[count++] = values[p];
        }
      }
      kept[i + 1] = count;
    }
    return new SparseMatrix(kept, Arrays.copyOf(columns, count), Arrays.copyOf(values, count));
  }

  public int size() {
    return start.length - 1;
  }

  /** The number of stored entries, in both triangles. */
  int entryCount() {
    return columns.length;
  }

  public double get(int row, int column) {
    int p = Arrays.binarySearch(columns, start[row], start[row + 1], column);
    return p < 0 ? 0 : values[p];
  }

  /** The columns of a row's stored entries, ascending. The diagonal is always among them. */
  public IntStream columnsOf(int row) {
    return Arrays.stream(columns, start[row], start[row + 1]);
  }

  /** Takes the entries of a row. */
  @FunctionalInterface
  public interface RowVisitor {
    void visit(int column, double value);
  }

  /** Shows a visitor a row's stored entries, in the order of {@link #columnsOf}. */
  public void visitRow(int row, RowVisitor visitor) {
    for (int p = start[row]; p < start[row + 1]; p++) {
      visitor.visit(columns[p], values[p]);
    }
  }

  /** The largest absolute row sum, which bounds every eigenvalue. */
  public double norm() {
    double norm = 0;
    for (int i = 0; i < size(); i++) {
      double sum = 0;
      for (int p = start[i]; p < start[i + 1]; p++) {
        sum += Math.abs(values[p]);
      }
      norm = Math.max(norm, sum);
    }
    return norm;
  }

  /** A new dense copy. */
  public Matrix toDense() {
    Matrix dense = Matrix.zeros(size(), size());
    for (int i = 0; i < size(); i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        dense.set(columns[p], i, values[p]);
      }
    }
    return dense;
  }

  /** Overwrites y with A x. */
  public void multiply(double[] x, double[] y) {
    for (int i = 0; i < size(); i++) {
      double sum = 0;
      for (int p = start[i]; p < start[i + 1]; p++) {
        sum += values[p] * x[columns[p]];
      }
      y[i] = sum;
    }
  }

  /** The matrix scale · A + shift · I, on the same pattern. */
  public SparseMatrix affine(double scale, double shift) {
    double[] entries = new double[values.length];
    for (int i = 0; i < size(); i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        entries[p] = scale * values[p] + (columns[p] == i ? shift : 0);
      }
    }
    return new SparseMatrix(start, columns, entries);
  }

  /** I ⊗ A + B ⊗ I: a copy of this matrix for each row of the other, coupled as the other says. */
  public SparseMatrix kroneckerSum(SparseMatrix other) {
    int size = size();
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder across = IntStream.builder();
    DoubleStream.Builder entries = DoubleStream.builder();
    for (int copy = 0; copy < other.size(); copy++) {
      for (int i = 0; i < size; i++) {
        for (int p = start[i]; p < start[i + 1]; p++) {
          if (columns[p] <= i) {
            rows.add(copy * size + i);
            across.add(copy * size + columns[p]);
            entries.add(values[p]);
          }
        }
        for (int p = other.start[copy]; p < other.start[copy + 1]; p++) {
          if (other.columns[p] <= copy) {
            rows.add(copy * size + i);
            across.add(other.columns[p] * size + i);
            entries.add(other.values[p]);
          }
        }
      }
    }
    return ofTriplets(
        size * other.size(),
        rows.build().toArray(),
        across.build().toArray(),
        entries.build().toArray());
  }

  /** The product with a matrix that commutes with this one, such as a polynomial in it. */
  public SparseMatrix times(SparseMatrix other) {
    int[] rowStart = new int[start.length];
    int[] seenIn = new int[size()];
    int[] indices = new int[columns.length + other.columns.length];
    double[] entries = new double[indices.length];
    double[] sums = new double[size()];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      if (indices.length - count < size()) {
        indices = Arrays.copyOf(indices, Math.toIntExact(count * 3L / 2 + 2L * size()));
        entries = Arrays.copyOf(entries, indices.length);
      }
      for (int p = start[i]; p < start[i + 1]; p++) {
        for (int q = other.start[columns[p]]; q < other.start[columns[p] + 1]; q++) {
          int j = other.columns[q];
          if (seenIn[j] != i + 1) {
            seenIn[j] = i + 1;
            indices[count++] = j;
            sums[j] = 0;
          }
          sums[j] += values[p] * other.values[q];
        }
      }
      for (int p = rowStart[i]; p < count; p++) {
        entries[p] = sums[indices[p]];
      }
      rowStart[i + 1] = count;
    }
    return sorted(rowStart, indices, entries);
  }

  /** The principal submatrix on these distinct nodes, in this order. */
  public SparseMatrix select(int[] nodes) {
    int[] position = new int[size()];
    int capacity = 0;
    for (int k = 0; k < nodes.length; k++) {
      position[nodes[k]] = k + 1;
      capacity += start[nodes[k] + 1] - start[nodes[k]];
    }
    int[] rowStart = new int[nodes.length + 1];
    int[] indices = new int[capacity];
    double[] entries = new double[capacity];
    int count = 0;
    for (int k = 0; k < nodes.length; k++) {
      for (int p = start[nodes[k]]; p < start[nodes[k] + 1]; p++) {
        if (position[columns[p]] > 0) {
          indices[count] = position[columns[p]] - 1;
          entries[count++] = values[p];
        }
      }
      rowStart[k + 1] = count;
    }
    return sorted(rowStart, indices, entries);
  }

  /** The nodes of each part that non-zero entries connect, in the order of their first nodes. */
  public int[][] components() {
    int[][] components = new int[size()][];
    int[] queue = new int[size()];
    boolean[] reached = new boolean[size()];
    int count = 0;
    for (int root = 0; root < size(); root++) {
      if (reached[root]) {
        continue;
      }
      reached[root] = true;
      queue[0] = root;
      int length = 1;
      for (int k = 0; k < length; k++) {
        for (int p = start[queue[k]]; p < start[queue[k] + 1]; p++) {
          if (values[p] != 0 && !reached[columns[p]]) {
            reached[columns[p]] = true;
            queue[length++] = columns[p];
          }
        }
      }
      components[count++] = Arrays.copyOf(queue, length);
    }
    return Arrays.copyOf(components, count);
  }

  /**
   * The matrix Σ_t Q_t ⊗ e_t e_tᵀ + diag(coupling) ⊗ 1 1ᵀ, for m layers Q_t of one size. Node i of
   * layer t has the index i m + t. The pattern does not depend on the coupling.
   */
  public static SparseMatrix coupled(SparseMatrix[] layers, double[] coupling) {
    int m = layers.length;
    long total = (long) coupling.length * m * (m - 1);
    for (SparseMatrix layer : layers) {
      total += layer.entryCount();
    }
    int[] start = new int[Math.multiplyExact(coupling.length, m) + 1];
    int[] columns = new int[Math.toIntExact(total)];
    double[] values = new double[columns.length];
    int count = 0;
    for (int i = 0; i < coupling.length; i++) {
      for (int t = 0; t < m; t++) {
        SparseMatrix layer = layers[t];
        for (int p = layer.start[i]; p < layer.start[i + 1]; p++) {
          if (layer.columns[p] != i) {
            columns[count] = layer.columns[p] * m + t;
            values[count++] = layer.values[p];
            continue;
          }
          for (int u = 0; u < m; u++) {
            columns[count] = i * m + u;
            values[count++] = coupling[i] + (u == t ? layer.values[p] : 0);
          }
        }
        start[i * m + t + 1] = count;
      }
    }
    return new SparseMatrix(start, columns, values);
  }
}
