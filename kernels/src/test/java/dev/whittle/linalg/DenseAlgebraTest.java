package dev.whittle.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseAlgebraTest {
  private final Random random = new Random(1);

  private Matrix gaussian(int rows, int columns) {
    return Matrix.tabulate(rows, columns, (i, j) -> random.nextGaussian());
  }

  private Matrix positiveDefinite(int size) {
    Matrix factor = gaussian(size, 2 * size);
    return factor.times(factor.transpose());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void runsOnNativeCode() {
    assertThat(Netlib.isNative()).as(Netlib.description()).isTrue();
  }

  @Test
  void multipliesViewsThatReachTheLastEntry() {
    Matrix left = gaussian(7, 9).block(2, 4, 5, 5).transpose();
    Matrix right = gaussian(8, 4).block(3, 1, 5, 3);
    Matrix product = Matrix.zeros(4, 6).block(1, 1, 3, 5).transpose();
    product.addProduct(2, left, right);
    for (int i = 0; i < 5; i++) {
      for (int j = 0; j < 3; j++) {
        double sum = 0;
        for (int k = 0; k < 5; k++) {
          sum += 2 * left.get(i, k) * right.get(k, j);
        }
        assertThat(product.get(i, j)).isCloseTo(sum, within(1e-13));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 50, 301})
  void choleskySolvesAndInverts(int size) {
    Matrix a = positiveDefinite(size);
    Matrix x = gaussian(size, 2);
    UpperTriangle factor = UpperTriangle.cholesky(a.copy());

    Matrix solved = a.times(x);
    factor.solveTransposed(solved);
    factor.solve(solved);
    assertThat(solved.toArray()).containsExactly(x.toArray(), within(1e-10));

    SymmetricMatrix inverse = SymmetricMatrix.ofUpper(factor.invert().intoOuterProduct());
    Matrix recovered = Matrix.tabulate(size, size, inverse::get).times(a.times(x));
    assertThat(recovered.toArray()).containsExactly(x.toArray(), within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, Double.NaN})
  void refusesWhatIsNotPositiveDefinite(double pivot) {
    Matrix matrix = Matrix.of(2, 2, new double[] {1, 0, 0, pivot});
    assertThatThrownBy(() -> UpperTriangle.cholesky(matrix))
        .isInstanceOf(NotPositiveDefiniteException.class);
  }

  @Test
  void solvesWithManyRightSidesAreUndoneByProducts() {
    Random numbers = new Random(5);
    for (int size : new int[] {65, 131, 300}) {
      Matrix upper =
          Matrix.tabulate(
              size, size, (i, j) -> i == j ? 2 : i < j ? numbers.nextGaussian() / size : 0);
      Matrix x = Matrix.tabulate(size, 70, (i, j) -> numbers.nextGaussian());
      Matrix left = upper.times(x);
      Matrix turned = Matrix.view(upper.transpose().times(x).toArray(), 0, size, 70);
      Matrix right = x.transpose().times(upper);
      UpperTriangle.of(upper).solve(left);
      UpperTriangle.of(upper).solveTransposed(turned);
      UpperTriangle.of(upper).solveOnRight(right);
      for (Matrix found : new Matrix[] {left, turned, right.transpose()}) {
        assertThat(found.toArray()).containsExactly(x.toArray(), within(1e-13));
      }
    }
  }

  @Test
  void viewsAndEmptyMatricesSurviveSerialisation() throws Exception {
    Matrix whole = Matrix.tabulate(130, 70, (i, j) -> i + j / 128.0);
    for (Matrix sent :
        new Matrix[] {
          whole,
          whole.transpose(),
          whole.block(3, 5, 20, 9),
          whole.columnRange(4, 40),
          Matrix.zeros(0, 3),
          Matrix.zeros(3, 0)
        }) {
      Matrix received = (Matrix) serialisedCopy(sent);
      assertThat(received.rows()).isEqualTo(sent.rows());
      assertThat(received.columns()).isEqualTo(sent.columns());
      assertThat(received.toArray()).containsExactly(sent.toArray());
    }
  }

  @Test
  void aTriangleSurvivesSerialisationWithoutWhatLiesUnderIt() throws Exception {
    Matrix whole = Matrix.tabulate(130, 130, (i, j) -> 1 + i + j / 256.0);
    for (int size : new int[] {0, 1, 2, 100}) {
      Matrix square = whole.block(3, 5, size, size);
      UpperTriangle received = (UpperTriangle) serialisedCopy(UpperTriangle.of(square));
      assertThat(received.toMatrix().toArray())
          .containsExactly(
              Matrix.tabulate(size, size, (i, j) -> i <= j ? square.get(i, j) : 0).toArray());
    }
  }

  private static Object serialisedCopy(Object sent) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(sent);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  @Test
  void theQuickExponentialAgreesWithJavas() {
    for (double size = 1e-20; size < 100; size *= 1.07) {
      for (double x : new double[] {size, -size}) {
        assertThat(Exponential.lessOne(x) / Math.expm1(x)).isCloseTo(1, within(1e-14));
      }
    }
  }
}
