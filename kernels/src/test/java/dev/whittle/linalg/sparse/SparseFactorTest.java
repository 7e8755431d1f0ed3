package dev.whittle.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.NotPositiveDefiniteException;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.linalg.UpperTriangle;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SparseFactorTest {
  private static Matrix identity(int size) {
    return Matrix.tabulate(size, size, (i, j) -> i == j ? 1 : 0);
  }

  @Property(tries = 60, seed = "1")
  void agreesWithDenseCholesky(
      @ForAll @IntRange(max = 260) int size,
      @ForAll @IntRange(max = 6) int density,
      @ForAll long seed) {
    Random random = new Random(seed);
    SparseMatrix a =
        new Laplacians()
            .random(size, density * size, 1 + random.nextInt(300), random)
            .isolated(size % 3)
            .spider(size % 2 * 250, 1)
            .build()
            .affine(1, 0.3);
    int n = a.size();
    SparseFactor factor = Elimination.of(a).cholesky(a);
    UpperTriangle dense = UpperTriangle.cholesky(a.toDense());
    Matrix inverse = identity(n);
    dense.solveTransposed(inverse);
    dense.solve(inverse);

    assertThat(factor.logDeterminant()).isCloseTo(2 * dense.logDeterminant(), within(1e-9));
    Matrix solved = identity(n);
    factor.solve(solved);
    assertArrayEquals(inverse.toArray(), solved.toArray(), 1e-11);
    Matrix root = identity(n);
    factor.colour(root);
    assertArrayEquals(inverse.toArray(), root.times(root.transpose()).toArray(), 1e-11);
    SelectedInverse selected = factor.selectedInverse();
    for (int i = 0; i < n; i++) {
      for (int p = a.start[i]; p < a.start[i + 1]; p++) {
        assertEquals(inverse.get(i, a.columns[p]), selected.get(i, a.columns[p]), 1e-11);
      }
    }
  }

  @Property(tries = 30, seed = "2")
  void inertiaCountsTheEigenvaluesBelowAShift(@ForAll long seed) {
    Random random = new Random(seed);
    SparseMatrix a = new Laplacians().random(120, 200, 40, random).isolated(2).build();
    double shift = 10 * random.nextDouble();
    double[] values = SymmetricEigen.overwriting(a.toDense()).values();
    assertThat(Elimination.of(a).factor(a, shift).negativeCount())
        .isEqualTo(Arrays.stream(values).filter(value -> value < shift).count());
  }

  @Property(tries = 20, seed = "3")
  void productsAgreeWithDenseOnes(@ForAll long seed) {
    SparseMatrix a = new Laplacians().random(40, 30, 40, new Random(seed)).isolated(1).build();
    SparseMatrix b = a.affine(0.5, 2);
    assertArrayEquals(
        a.toDense().times(b.toDense()).toArray(), a.times(b).toDense().toArray(), 1e-11);
  }

  @Test
  void treesDoNotFillAndGridsFillLittle() {
    SparseMatrix tree = new Laplacians().random(5000, 0, 5000, new Random(1)).build();
    assertThat(Elimination.of(tree).factorSize()).isLessThanOrEqualTo(2 * 5000 + 1);
    SparseMatrix grid = new Laplacians().grid(100, 100).build();
    int banded = Elimination.of(grid, IntStream.range(0, 10_000).toArray()).factorSize();
    assertThat(Elimination.of(grid).factorSize()).isLessThan(banded / 4);
  }

  @Test
  void rowsMayBeUnsortedAndRepeated() {
    SparseMatrix a =
        SparseMatrix.ofRows(
            new int[] {0, 2, 2, 4}, new int[] {2, 0, 0, 0}, new double[] {3, 5, 1, 2});
    assertThat(a.toDense().toArray()).containsExactly(5, 0, 3, 0, 0, 0, 3, 0, 0);
    assertThat(a.components()).isDeepEqualTo(new int[][] {{0, 2}, {1}});
  }

  @Test
  void takesTheEmptyMatrix() {
    SparseMatrix empty = new Laplacians().build();
    assertThat(Elimination.of(empty).cholesky(empty).logDeterminant()).isZero();
  }

  @Test
  void refusesIndefiniteMatricesAndForeignPatterns() {
    SparseMatrix path = new Laplacians().grid(9, 1).build();
    Elimination elimination = Elimination.of(path);
    assertThatThrownBy(() -> elimination.cholesky(path.affine(1, -0.1)))
        .isInstanceOf(NotPositiveDefiniteException.class);
    assertThatThrownBy(() -> elimination.factor(path.times(path), 0))
        .hasMessageContaining("outside the analysed pattern");
    assertThat(elimination.factor(path, 1).backwardError()).isInfinite();
  }
}
