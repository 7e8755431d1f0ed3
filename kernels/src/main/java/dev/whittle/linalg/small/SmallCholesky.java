package dev.whittle.linalg.small;

/**
 * Factors a small symmetric matrix as L Lᵀ. Rows may follow below the square: each such row b
 * becomes L⁻¹ b in the same sweep. One thread reuses it from matrix to matrix.
 */
public final class SmallCholesky {
  private final Loops loops;
  private final int stride;

  /** Column by column. Only the entries below the diagonal keep a meaning. */
  private final double[] entries;

  private final double[] inversePivots;
  private int size;

  /** Room for so many rows, with those below the square. */
  public SmallCholesky(int rows) {
    this(rows, Loops.FASTEST);
  }

  SmallCholesky(int rows, Loops loops) {
    this.loops = loops;
    stride = rows - rows % Loops.PANEL + Loops.PANEL + Loops.OVERRUN;
    entries = new double[stride * (rows + Loops.PANEL)];
    inversePivots = new double[rows];
  }

  /**
   * Starts on a square of some size, with one row below it.
   *
   * @param packed the lower triangle of a matrix of one more row, column by column
   */
  public void load(double[] packed, int size) {
    this.size = size;
    for (int j = 0, start = 0; j < size; start += size + 1 - j++) {
      System.arraycopy(packed, start, entries, j * stride + j, size + 1 - j);
    }
  }

  /** Starts on a square of some size, whose entries are then {@linkplain #set set}. */
  public void start(int size) {
    this.size = size;
  }

  public double get(int row, int column) {
    return entries[column * stride + row];
  }

  public void set(int row, int column, double value) {
    entries[column * stride + row] = value;
  }

  /**
   * Factors the square, and solves for the rows below it. A variable that those before it explain
   * to within a floor is left out, as if it had never been there.
   *
   * @param rows with those of the square
   * @return the first variable that was left out, or −1
   */
  public int factor(int rows, double floor) {
    int leftOut = -1;
    for (int j = 0; j < size; j++) {
      int first = j - j % Loops.PANEL;
      if (j == first && j > 0) {
        loops.updatePanel(entries, stride, first, rows);
      }
      double pivot = get(j, j);
      for (int k = first; k < j; k++) {
        pivot -= get(j, k) * get(j, k);
      }
      inversePivots[j] = pivot > floor ? 1 / Math.sqrt(pivot) : 0;
      leftOut = leftOut < 0 && inversePivots[j] == 0 ? j : leftOut;
      loops.finishColumn(entries, stride, j, rows, inversePivots[j]);
    }
    return leftOut;
  }

  /** The scalar product of two rows below the square. Once factored, that is aᵀ (L Lᵀ)⁻¹ b. */
  public double dot(int row, int other) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += get(row, j) * get(other, j);
    }
    return sum;
  }

  /** Copies a row below the square. */
  public void copyRow(int row, double[] into) {
    for (int j = 0; j < size; j++) {
      into[j] = get(row, j);
    }
  }

  /** Overwrites x with L⁻ᵀ x. */
  public void solveTransposed(double[] x) {
    for (int j = size - 1; j >= 0; j--) {
      // From the last entry up, so that all but one product is ready before x[j + 1] is.
      double even = x[j];
      double odd = 0;
      int own = j * stride;
      int i = size - 1;
      for (; i > j + 1; i -= 2) {
        even -= entries[own + i] * x[i];
        odd -= entries[own + i - 1] * x[i - 1];
      }
      x[j] = (even + odd - (i > j ? entries[own + i] * x[i] : 0)) * inversePivots[j];
    }
  }
}
