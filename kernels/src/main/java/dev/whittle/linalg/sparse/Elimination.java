package dev.whittle.linalg.sparse;

import dev.whittle.BadInputException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The symbolic half of a factorisation: an order of elimination and the pattern of L. It is
 * immutable, and serves every matrix whose entries lie within the analysed pattern.
 *
 * <p>Consecutive columns of L with the same rows form a supernode, which is stored as one dense
 * column-major panel. A panel's first rows are its own columns.
 */
public final class Elimination implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Wide enough for {@code dgemm}, and narrow enough that the panels' triangles are cheap. */
  static final int MAX_WIDTH = 64;

  private static final int NONE = -1;

  /** The node at each position, and the position of each node. */
  final int[] order;

  final int[] position;
  final int[] supernodeOf;

  // For each supernode, and one past the last: its first column, row and stored value.
  final int[] firstColumn;
  final int[] rowStart;
  final int[] panelStart;

  final int[] rows;
  final int maxHeight;

  private Elimination(SparseMatrix pattern, int[] proposed) {
    int size = pattern.size();
    order = postordered(proposed, tree(pattern, proposed, inverse(proposed)));
    position = inverse(order);
    int[] parent = tree(pattern, order, position);
    int[] heights = columnHeights(pattern, parent);
    supernodeOf = new int[size];
    int[] first = new int[size + 1];
    int count = 0;
    for (int j = 0; j < size; j++) {
      boolean continues = j > 0 && parent[j - 1] == j && heights[j - 1] == heights[j] + 1;
      if (!continues || j - first[count - 1] == MAX_WIDTH) {
        first[count++] = j;
      }
      supernodeOf[j] = count - 1;
    }
    first[count] = size;
    firstColumn = Arrays.copyOf(first, count + 1);
    rowStart = new int[count + 1];
    panelStart = new int[count + 1];
    maxHeight = Arrays.stream(heights).max().orElse(0);
    for (int s = 0; s < count; s++) {
      long end = panelStart[s] + (long) heights[first[s]] * width(s);
      requireStorable(end + maxHeight);
      rowStart[s + 1] = rowStart[s] + heights[first[s]];
      panelStart[s + 1] = (int) end;
    }
    rows = new int[rowStart[count]];
    listRows(pattern, parent);
  }

  /** Analyses a pattern under an approximate minimum degree ordering. */
  public static Elimination of(SparseMatrix pattern) {
    return new Elimination(pattern, MinimumDegree.order(pattern));
  }

  /** Analyses a pattern under this order, or an equivalent one with the same fill. */
  public static Elimination of(SparseMatrix pattern, int[] order) {
    if (order.length != pattern.size()) {
      throw new IllegalArgumentException(order.length + " nodes do not order " + pattern.size());
    }
    return new Elimination(pattern, order);
  }

  /** The nodes in the order of their elimination. */
  public int[] order() {
    return order.clone();
  }

  public int size() {
    return order.length;
  }

  /** The number of doubles that one factor takes. */
  public int factorSize() {
    return panelStart[supernodes()];
  }

  /** Factors A − shift · I without pivoting. It may be indefinite: see {@link SparseFactor}. */
  public SparseFactor factor(SparseMatrix matrix, double shift) {
    if (matrix.size() != size()) {
      throw new IllegalArgumentException("Expected size " + size() + ", not " + matrix.size());
    }
    return new LeftLooking(this).factor(matrix, shift);
  }

  /**
   * Factors a positive definite matrix.
   *
   * @throws dev.whittle.linalg.NotPositiveDefiniteException if it is not so in floating point
   */
  public SparseFactor cholesky(SparseMatrix matrix) {
    SparseFactor factor = factor(matrix, 0);
    factor.requirePositiveDefinite();
    return factor;
  }

  int supernodes() {
    return firstColumn.length - 1;
  }

  int width(int supernode) {
    return firstColumn[supernode + 1] - firstColumn[supernode];
  }

  int height(int supernode) {
    return rowStart[supernode + 1] - rowStart[supernode];
  }

  /** Storage for all panels, with the spare column that BLAS's bounds checks ask for. */
  double[] newPanels() {
    return new double[factorSize() + maxHeight];
  }

  private void requireStorable(long entries) {
    if (entries > Integer.MAX_VALUE - 16) {
      throw new BadInputException(
          "The sparse factor of this matrix of %,d rows would have over two billion entries. Use a"
              + " smaller or sparser graph or mesh, or a lower, whole smoothness.",
          size());
    }
  }

  private static int[] inverse(int[] order) {
    int[] position = new int[order.length];
    Arrays.fill(position, NONE);
    for (int k = 0; k < order.length; k++) {
      if (position[order[k]] != NONE) {
        throw new IllegalArgumentException("Node " + order[k] + " is ordered twice");
      }
      position[order[k]] = k;
    }
    return position;
  }

  /** The parent of each column in the elimination tree, by Liu's path compression. */
  private static int[] tree(SparseMatrix pattern, int[] order, int[] position) {
    int[] parent = new int[order.length];
    int[] ancestor = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      parent[i] = NONE;
      ancestor[i] = i;
      for (int p = pattern.start[order[i]]; p < pattern.start[order[i] + 1]; p++) {
        int j = position[pattern.columns[p]];
        while (j < i) {
          int above = ancestor[j];
          ancestor[j] = i;
          if (above == j) {
            parent[j] = i;
            break;
          }
          j = above;
        }
      }
    }
    return parent;
  }

  /** Makes each subtree consecutive, which joins supernodes and keeps solves in cache. */
  private static int[] postordered(int[] order, int[] parent) {
    int size = order.length;
    int[] descendants = new int[size];
    for (int j = 0; j < size; j++) {
      if (parent[j] != NONE) {
        descendants[parent[j]] += descendants[j] + 1;
      }
    }
    // Each subtree takes the last free positions of its parent's range; the roots share one more.
    int[] lastFree = new int[size + 1];
    lastFree[size] = size - 1;
    int[] result = new int[size];
    for (int j = size - 1; j >= 0; j--) {
      int above = parent[j] == NONE ? size : parent[j];
      result[lastFree[above]] = order[j];
      lastFree[j] = lastFree[above] - 1;
      lastFree[above] -= descendants[j] + 1;
    }
    return result;
  }

  /** Row i of L is the union of the paths from the entries of row i of A up to i. */
  private int[] columnHeights(SparseMatrix pattern, int[] parent) {
    int[] heights = new int[size()];
    int[] lastRow = new int[size()];
    long entries = 0;
    for (int i = 0; i < size(); i++) {
      heights[i] = 1;
      lastRow[i] = i;
      for (int p = pattern.start[order[i]]; p < pattern.start[order[i] + 1]; p++) {
        for (int j = position[pattern.columns[p]]; j < i && lastRow[j] != i; j = parent[j]) {
          lastRow[j] = i;
          heights[j]++;
          entries++;
        }
      }
      requireStorable(entries);
    }
    return heights;
  }

  /** Walks the same paths by supernodes, so that each list of rows comes out ascending. */
  private void listRows(SparseMatrix pattern, int[] parent) {
    int[] end = rowStart.clone();
    for (int i = 0; i < size(); i++) {
      rows[end[supernodeOf[i]]++] = i;
      for (int p = pattern.start[order[i]]; p < pattern.start[order[i] + 1]; p++) {
        int j = position[pattern.columns[p]];
        while (j < i && rows[end[supernodeOf[j]] - 1] != i) {
          int s = supernodeOf[j];
          rows[end[s]++] = i;
          j = parent[firstColumn[s + 1] - 1];
        }
      }
    }
  }
}
