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
 * The rotation group SO(n). A point is an n × n rotation matrix, row by row. The metric is
 * tr(AᵀB)/2, so a turn by θ in one plane is at distance θ, and d = n(n − 1)/2.
 *
 * <p>A level is an irreducible representation. With its highest weight s, dimension D and character
 * χ,
 *
 * <pre>
 * λ = Σ_i s_i (s_i + n − 2i),    G(x, y) = D Re χ(x yᵀ),    i = 1, ..., ⌊n/2⌋
 * </pre>
 *
 * <p>For even n, the two weights that differ in the sign of their last entry each get the mean of
 * their characters. The basis is always random-phase features.
 */
@Api
public final class SpecialOrthogonal extends MatrixGroup {
  private static final long serialVersionUID = 1L;

  /**
   * The rotations of n-space.
   *
   * @throws BadInputException unless n is from 2 to 64
   */
  public SpecialOrthogonal(int n) {
    super(n);
  }

  @Override
  public int coordinates() {
    return n * n;
  }

  @Override
  public void check(Points points, int i) {
    if (!ComplexMatrix.of(n, points, i).isSpecialUnitary()) {
      throw Checks.refusal(points, i, "a rotation matrix: orthogonal, with determinant 1");
    }
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        n * n,
        () -> {
          double[] matrix = Frames.random(n, n, random);
          double sign =
              Math.signum(
                  new ComplexMatrix(n, matrix.clone(), new double[n * n]).intoDeterminant()[0]);
          Arrays.setAll(matrix, e -> e < n ? sign * matrix[e] : matrix[e]);
          return matrix;
        });
  }

  @Override
  int dimension() {
    return n * (n - 1) / 2;
  }

  @Override
  Stream<int[]> signatures() {
    return Signatures.ascending(n / 2, this::eigenvalue)
        .flatMap(
            s -> {
              int[] mirror = s.clone();
              mirror[n / 2 - 1] *= -1;
              return isPaired(s) ? Stream.of(mirror, s) : Stream.of(s);
            });
  }

  /** Whether the last entry can have either sign. */
  @Override
  boolean isPaired(int[] signature) {
    return n % 2 == 0 && signature[n / 2 - 1] != 0;
  }

  @Override
  boolean isSignature(int[] s) {
    return s.length == n / 2
        && (n % 2 == 0 || s[n / 2 - 1] >= 0)
        && IntStream.range(1, s.length).allMatch(i -> s[i - 1] >= Math.abs((long) s[i]));
  }

  @Override
  double eigenvalue(int[] signature) {
    return Signatures.rotationEigenvalue(n, signature);
  }

  @Override
  double logDimension(int[] signature) {
    return Signatures.logRotationDimension(n, signature);
  }

  /** The character of O(n), which for a pair of levels is the sum of the two. Each gets half. */
  @Override
  double character(int[] signature, double[][] h) {
    int rows = rows(signature);
    ComplexMatrix matrix = new ComplexMatrix(rows);
    for (int i = 0; i < rows; i++) {
      int part = Math.abs(signature[i]) - i;
      for (int j = 0; j < rows; j++) {
        matrix.re()[i * rows + j] = at(h[0], part + j) - at(h[0], part - j - 2);
      }
    }
    return matrix.intoDeterminant()[0] / (isPaired(signature) ? 2 : 1);
  }
}
