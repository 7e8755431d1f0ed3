package dev.whittle.space.group;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import dev.whittle.space.Points;
import dev.whittle.space.support.Frames;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The group SU(n). A point is an n × n matrix, row by row, with the real and then the imaginary
 * part of each entry: 2n² coordinates. The metric is Re tr(A*B), and d = n² − 1.
 *
 * <p>A level is an irreducible representation. With its highest weight s_1 ≥ ... ≥ s_n = 0,
 * dimension D and character χ,
 *
 * <pre>
 * λ = Σ_i s_i (s_i + n + 1 − 2i) − (Σ_i s_i)² / n,    G(x, y) = D Re χ(x y*)
 * </pre>
 *
 * <p>The basis is always random-phase features.
 */
@Api
public final class SpecialUnitary extends MatrixGroup {
  private static final long serialVersionUID = 1L;

  /**
   * The unitary n × n matrices of determinant 1.
   *
   * @throws BadInputException unless n is from 2 to 64
   */
  public SpecialUnitary(int n) {
    super(n);
  }

  @Override
  public int coordinates() {
    return 2 * n * n;
  }

  @Override
  public void check(Points points, int i) {
    if (!ComplexMatrix.of(n, points, i).isSpecialUnitary()) {
      throw Checks.refusal(points, i, "a unitary matrix with determinant 1");
    }
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        coordinates(),
        () -> {
          ComplexMatrix unitary = randomUnitary(random);
          double[] determinant =
              new ComplexMatrix(n, unitary.re().clone(), unitary.im().clone()).intoDeterminant();
          // The determinant has modulus 1, so this multiplies the first row by its inverse.
          unitary.addRow(0, determinant[0] - 1, -determinant[1], unitary, 0);
          return IntStream.range(0, coordinates())
              .mapToDouble(c -> (c % 2 == 0 ? unitary.re() : unitary.im())[c / 2])
              .toArray();
        });
  }

  /** Gram–Schmidt on Gaussian rows, with a second sweep for what rounding left of the first. */
  private ComplexMatrix randomUnitary(RandomGenerator random) {
    ComplexMatrix matrix = new ComplexMatrix(n);
    Arrays.setAll(matrix.re(), e -> random.nextGaussian());
    Arrays.setAll(matrix.im(), e -> random.nextGaussian());
    for (int row = 0; row < n; row++) {
      for (int step = 0; step < 2 * row; step++) {
        double[] overlap = overlap(matrix, row, step % row);
        matrix.addRow(row, -overlap[0], -overlap[1], matrix, step % row);
      }
      matrix.addRow(row, 1 / Math.sqrt(overlap(matrix, row, row)[0]) - 1, 0, matrix, row);
    }
    return matrix;
  }

  private double[] overlap(ComplexMatrix matrix, int row, int conjugated) {
    double[] sum = new double[2];
    for (int a = row * n, b = conjugated * n; a < (row + 1) * n; a++, b++) {
      sum[0] += matrix.re()[a] * matrix.re()[b] + matrix.im()[a] * matrix.im()[b];
      sum[1] += matrix.im()[a] * matrix.re()[b] - matrix.re()[a] * matrix.im()[b];
    }
    return sum;
  }

  @Override
  int dimension() {
    return n * n - 1;
  }

  @Override
  Stream<int[]> signatures() {
    return Signatures.ascending(n - 1, this::eigenvalue).map(s -> Arrays.copyOf(s, n));
  }

  @Override
  boolean isSignature(int[] s) {
    return s.length == n && s[n - 1] == 0 && IntStream.range(1, n).allMatch(i -> s[i - 1] >= s[i]);
  }

  private int[] dual(int[] signature) {
    return IntStream.range(0, n).map(i -> signature[0] - signature[n - 1 - i]).toArray();
  }

  @Override
  boolean isPaired(int[] signature) {
    return !Arrays.equals(signature, dual(signature));
  }

  /** Whole numbers up to one last division, so that tied eigenvalues are equal. */
  @Override
  double eigenvalue(int[] signature) {
    double total = Arrays.stream(signature).sum();
    double sum =
        IntStream.range(0, signature.length)
            .mapToDouble(i -> signature[i] * (signature[i] + n - 1.0 - 2 * i))
            .sum();
    return (n * sum - total * total) / n;
  }

  @Override
  double logDimension(int[] signature) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        sum += Math.log1p((double) (signature[i] - signature[j]) / (j - i));
      }
    }
    return sum;
  }

  @Override
  int reach(int[] signature) {
    return n;
  }

  /** The dual's character is the conjugate, and the one with fewer boxes cancels fewer digits. */
  @Override
  double character(int[] signature, double[][] h) {
    int[] s = signature;
    if (2 * Arrays.stream(signature).sum() > n * signature[0]) {
      s = dual(signature);
    }
    int rows = rows(s);
    ComplexMatrix matrix = new ComplexMatrix(rows);
    for (int e = 0; e < rows * rows; e++) {
      int k = s[e / rows] - e / rows + e % rows;
      matrix.re()[e] = at(h[0], k);
      matrix.im()[e] = at(h[1], k);
    }
    return matrix.intoDeterminant()[0];
  }
}
