package dev.whittle.space.noncompact;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.SymmetricEigen;
import dev.whittle.space.Checks;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Points;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.RadialProfile;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Symmetric positive definite n × n matrices, row by row, with d = n(n + 1)/2. The distance is the
 * norm of half the logarithms of the eigenvalues of y⁻¹x, and the kernel is unchanged by x → A x Aᵀ
 * for any invertible A. With the spherical functions φ_t, for t in Rⁿ,
 *
 * <pre>
 * k(x, y) ∝ ∫ S(|t|²) φ_t(y⁻¹x) Π |t_a − t_b| tanh(π |t_a − t_b| / 2) dt
 * </pre>
 *
 * <p>The product runs over the pairs of indices. The {@linkplain #exactKernel exact kernel} is
 * known for n = 2 only. The basis is always random plane waves, whose error grows with the distance
 * from the identity.
 */
@Api
public final class PositiveDefinite extends Noncompact {
  private static final long serialVersionUID = 1L;

  private final int n;

  /**
   * The space of n × n matrices.
   *
   * @throws BadInputException unless n is from 2 to 32
   */
  public PositiveDefinite(int n) {
    this.n = Checks.inRange("The size of a positive definite matrix", n, 2, 32);
  }

  @Override
  public int coordinates() {
    return n * n;
  }

  /** Uniform axes, with log-normal eigenvalues whose logarithms have variance 1/n. */
  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        n * n,
        () -> {
          double[] axes = Frames.random(n, n, random);
          double[] point = new double[n * n];
          for (int k = 0; k < n; k++) {
            int axis = k * n;
            double eigenvalue = Math.exp(random.nextGaussian() / Math.sqrt(n));
            Arrays.setAll(
                point, e -> point[e] + eigenvalue * (axes[axis + e / n] * axes[axis + e % n]));
          }
          return point;
        });
  }

  @Override
  public void check(Points points, int i) {
    double[] matrix = points.slice(i, i + 1).coordinates();
    boolean symmetric =
        IntStream.range(0, n * n)
            .allMatch(
                e ->
                    Math.abs(matrix[e] - matrix[e % n * n + e / n])
                        <= Checks.TOLERANCE
                            * Math.sqrt(matrix[e / n * (n + 1)] * matrix[e % n * (n + 1)]));
    if (!symmetric || !Arrays.stream(logCholeskyDiagonal(matrix)).allMatch(Double::isFinite)) {
      throw Checks.refusal(points, i, "a symmetric positive definite matrix");
    }
  }

  /** Uses the matrix up. An entry is not finite unless the matrix is positive definite. */
  private double[] logCholeskyDiagonal(double[] matrix) {
    double[] logs = new double[n];
    for (int k = 0; k < n; k++) {
      logs[k] = Math.log(matrix[k * n + k]) / 2;
      for (int a = k + 1; a < n; a++) {
        for (int b = k + 1; b <= a; b++) {
          matrix[a * n + b] -= matrix[a * n + k] * matrix[b * n + k] / matrix[k * n + k];
        }
      }
    }
    return logs;
  }

  /** Known for n = 2, where the space is a line times a hyperbolic plane. */
  @Override
  public Optional<ExactKernel> exactKernel() {
    return n == 2 ? Optional.of(PositiveDefinite::correlation) : Optional.empty();
  }

  private static double correlation(
      double nu, double lengthscale, Points x, int i, Points y, int j) {
    double left = Math.sqrt(x.get(i, 0) * x.get(i, 3) - x.get(i, 2) * x.get(i, 2));
    double right = Math.sqrt(y.get(j, 0) * y.get(j, 3) - y.get(j, 2) * y.get(j, 2));
    double[] apart = new double[4];
    Arrays.setAll(apart, e -> x.get(i, e) / left - y.get(j, e) / right);
    // Matrices of determinant 1 form a hyperboloid, on which −det is the squared chord.
    double chord = Math.sqrt(Math.max(0, apart[2] * apart[2] - apart[0] * apart[3]));
    return new AbelInverse(new RadialProfile(nu, lengthscale), 2, 0.5, 0.5)
        .correlation(Math.pow(Math.log(left / right), 2) / 2, 2 * FastMath.asinh(chord / 2));
  }

  @Override
  int dimension() {
    return n * (n + 1) / 2;
  }

  @Override
  double baseFrequency() {
    return 0.5;
  }

  /** The density is Π |t_a − t_b| tanh(π |t_a − t_b| / 2); directions follow its first factors. */
  @Override
  double logDensity(double frequency, double[] direction) {
    double sum = (dimension() - 1) * Math.log(frequency);
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < a; b++) {
        sum += Math.log(Math.tanh(Math.PI * frequency * Math.abs(direction[a] - direction[b]) / 2));
      }
    }
    return sum;
  }

  /** The eigenvalues of a Gaussian orthogonal matrix, scaled to length 1, and then random axes. */
  @Override
  double[] randomDirection(RandomGenerator random) {
    double[] values =
        SymmetricEigen.overwriting(
                Matrix.tabulate(
                    n, n, (a, b) -> random.nextGaussian() * (a == b ? Math.sqrt(2) : 1)))
            .values();
    double norm = Math.sqrt(Arrays.stream(values).map(v -> v * v).sum());
    return DoubleStream.concat(
            Arrays.stream(values).map(v -> v / norm), Arrays.stream(Frames.random(n, n, random)))
        .toArray();
  }

  /** exp((ρ + it)·a), where a is the log diagonal of the Cholesky factor in the wave's axes. */
  @Override
  void wave(double[] direction, Points points, int i, double[] amplitudeAndPhase) {
    double[] turned = new double[n * n];
    for (int a = 0; a < n; a++) {
      for (int c = 0; c < n; c++) {
        double half = 0;
        for (int k = 0; k < n; k++) {
          half += direction[n + a * n + k] * points.get(i, k * n + c);
        }
        for (int b = 0; b <= a; b++) {
          turned[a * n + b] += half * direction[n + b * n + c];
        }
      }
    }
    double[] logs = logCholeskyDiagonal(turned);
    Arrays.fill(amplitudeAndPhase, 0);
    for (int k = 0; k < n; k++) {
      amplitudeAndPhase[0] += (k - (n - 1) / 2.0) * logs[k];
      amplitudeAndPhase[1] += direction[k] * logs[k];
    }
  }
}
