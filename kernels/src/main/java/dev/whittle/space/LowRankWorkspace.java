package dev.whittle.space;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.SymmetricMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The workspace of normal equations that far fewer rows than functions made. Then G = R Rᵀ for a
 * narrow R, and I + D G D has a symmetric root that costs rank · rows², not rank³.
 */
final class LowRankWorkspace implements Equations.Workspace {
  /** The rows may number this share of the functions. */
  private static final double SHARE = 0.3;

  /** What R leaves out of G may add this much to log det A. */
  private static final double NEGLIGIBLE = 1e-7;

  /** Above this trace of D G D, the root loses more digits than a Cholesky factor. */
  private static final double STRONGEST = 1e8;

  private final SymmetricMatrix gram;
  private final Matrix root;

  /** The diagonal of G − R Rᵀ. */
  private final double[] left;

  private Equations.@Nullable Workspace dense;

  /** This workspace if the rows are few, and otherwise a dense one. */
  static Equations.Workspace of(SymmetricMatrix gram, double rows) {
    return rows < SHARE * gram.size()
        ? new LowRankWorkspace(gram, (int) Math.ceil(rows))
        : Equations.Workspace.of(gram);
  }

  /** Cholesky's method with pivots, for one step for each row. */
  private LowRankWorkspace(SymmetricMatrix gram, int rows) {
    this.gram = gram;
    int size = gram.size();
    left = IntStream.range(0, size).mapToDouble(j -> gram.get(j, j)).toArray();
    double least = 1e-13 * Arrays.stream(left).max().orElseThrow();
    Matrix columns = Matrix.zeros(size, rows);
    int count = 0;
    for (; count < rows; count++) {
      int pivot =
          IntStream.range(0, size).reduce((a, b) -> left[b] > left[a] ? b : a).orElseThrow();
      if (!(left[pivot] > least)) {
        break;
      }
      Matrix column = Matrix.tabulate(size, 1, (j, c) -> gram.get(j, pivot));
      if (count > 0) {
        column.addProduct(
            -1, columns.columnRange(0, count), columns.block(pivot, 0, 1, count).transpose());
      }
      double scale = 1 / Math.sqrt(left[pivot]);
      for (int j = 0; j < size; j++) {
        columns.set(j, count, scale * column.get(j, 0));
        left[j] -= Math.pow(columns.get(j, count), 2);
      }
    }
    root = columns.columnRange(0, Math.max(1, count));
  }

  @Override
  public Equations.Factor factor(double[] diagonal) {
    double missed = 0;
    double strength = 0;
    for (int j = 0; j < diagonal.length; j++) {
      missed += diagonal[j] * diagonal[j] * Math.abs(left[j]);
      strength += diagonal[j] * diagonal[j] * gram.get(j, j);
    }
    if (missed > NEGLIGIBLE || strength > STRONGEST || diagonal.length < 2 * root.columns()) {
      return dense(diagonal);
    }
    Matrix scaled = root.block(0, 0, diagonal.length, root.columns()).scaledRows(diagonal);
    SymmetricEigen eigen = SymmetricEigen.overwriting(scaled.transpose().times(scaled));
    return new Root(scaled.times(eigen.vectors()), eigen.values(), diagonal);
  }

  private Equations.Factor dense(double[] diagonal) {
    dense = dense == null ? Equations.Workspace.of(gram) : dense;
    return dense.factor(diagonal);
  }

  /** A = I + V Vᵀ, where V has orthogonal columns with these squared lengths. */
  private final class Root implements Equations.Factor {
    private final Matrix directions;
    private final double[] squares;
    private final double[] diagonal;

    Root(Matrix directions, double[] squares, double[] diagonal) {
      this.directions = directions;
      this.squares = squares;
      this.diagonal = diagonal;
    }

    @Override
    public double logDeterminant() {
      return Arrays.stream(squares).map(Math::log1p).sum() / 2;
    }

    @Override
    public void solve(Matrix b) {
      double[] weights = Arrays.stream(squares).map(s -> 1 / (1 + s + Math.sqrt(1 + s))).toArray();
      b.addProduct(-1, directions, directions.transpose().times(b).scaledRows(weights));
    }

    @Override
    public void solveTransposed(Matrix b) {
      solve(b);
    }

    /** The transpose of the N with A⁻¹ = I − N Nᵀ. */
    private Matrix reduction() {
      return directions
          .transpose()
          .scaledRows(Arrays.stream(squares).map(s -> 1 / Math.sqrt(1 + s)).toArray());
    }

    @Override
    public double[] inverseDiagonal() {
      Matrix reduction = reduction();
      return IntStream.range(0, diagonal.length)
          .mapToDouble(j -> 1 - reduction.squaredNorm(j))
          .toArray();
    }

    @Override
    public double[] tabulateVariance(Evaluator evaluator, double[] scales) {
      return evaluator
          .tabulateVariance(scales, reduction().transpose().scaledRows(scales))
          .orElseGet(() -> dense(diagonal).tabulateVariance(evaluator, scales));
    }
  }
}
