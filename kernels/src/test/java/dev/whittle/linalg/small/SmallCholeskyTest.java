package dev.whittle.linalg.small;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.UpperTriangle;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SmallCholeskyTest {
  static Stream<Loops> loops() {
    return Stream.of(new PlainLoops(), Loops.FASTEST);
  }

  private static double[] packed(Matrix matrix) {
    int size = matrix.rows();
    return IntStream.range(0, size)
        .boxed()
        .flatMapToDouble(j -> IntStream.range(j, size).mapToDouble(i -> matrix.get(i, j)))
        .toArray();
  }

  private static Matrix gram(Matrix rows) {
    return rows.times(rows.transpose());
  }

  @ParameterizedTest
  @MethodSource("loops")
  void agreesWithLapackAtEverySizeInOneRoom(Loops loops) {
    Random random = new Random(1);
    SmallCholesky small = new SmallCholesky(42, loops);
    for (int trial = 0; trial < 200; trial++) {
      int size = trial < 41 ? 40 - trial : random.nextInt(41);
      Matrix whole = gram(Matrix.tabulate(size + 1, 60, (i, j) -> random.nextGaussian()));
      double[] extra = random.doubles(size).toArray();
      small.load(packed(whole), size);
      IntStream.range(0, size).forEach(j -> small.set(size + 1, j, extra[j]));
      assertThat(small.factor(size + 2, 0)).isEqualTo(-1);
      double[] found = new double[size];
      small.copyRow(size, found);
      small.solveTransposed(found);

      UpperTriangle factor = UpperTriangle.cholesky(whole.block(0, 0, size, size).copy());
      Matrix expected = whole.block(0, size, size, 1).copy();
      factor.solveTransposed(expected);
      factor.solve(expected);
      assertThat(found).containsExactly(expected.toArray(), within(1e-11));
      assertThat(small.dot(size, size + 1))
          .isCloseTo(expected.transpose().times(Matrix.column(extra)).get(0, 0), within(1e-11));
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  void aTwinIsLeftOutAsIfItHadNeverBeenThere(Loops loops) {
    Random random = new Random(2);
    Matrix rows = Matrix.tabulate(7, 12, (i, j) -> random.nextGaussian());
    SmallCholesky with = new SmallCholesky(8, loops);
    with.load(packed(gram(rows.selectRows(new int[] {0, 1, 1, 2, 3, 4, 5, 6}))), 7);
    SmallCholesky without = new SmallCholesky(8, loops);
    without.load(packed(gram(rows)), 6);
    without.factor(7, 1e-9);

    assertThat(with.factor(8, 1e-9)).isEqualTo(2);
    assertThat(with.dot(7, 7)).isCloseTo(without.dot(6, 6), within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("loops")
  void loopsGiveTheirDefinitionsAtEveryLength(Loops loops) {
    Random random = new Random(3);
    for (int length = 0; length < 20; length++) {
      int n = length;
      double[] a = random.doubles(n + Loops.OVERRUN).toArray();
      double[] b = random.doubles(n).toArray();
      assertThat(loops.dot(a, b, n))
          .isCloseTo(IntStream.range(0, n).mapToDouble(i -> a[i] * b[i]).sum(), within(1e-13));

      double[] combined = random.doubles(n).toArray();
      loops.combine(new double[] {2, -3}, new double[][] {a, b}, n, combined);
      assertThat(combined)
          .containsExactly(IntStream.range(0, n).mapToDouble(i -> 2 * a[i] - 3 * b[i]).toArray());

      double[] gaps = new double[n * (n + 1) / 2 + Loops.OVERRUN];
      loops.squaredGaps(a, n, n, gaps);
      assertThat(Arrays.copyOf(gaps, n * (n + 1) / 2))
          .containsExactly(packed(Matrix.tabulate(n, n, (i, j) -> (a[i] - a[j]) * (a[i] - a[j]))));
    }
  }
}
