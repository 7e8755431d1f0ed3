package dev.whittle.space.noncompact;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Points;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.RadialProfile;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.util.FastMath;

/**
 * Hyperbolic space of dimension d and curvature −1. A point is (x₀, ..., x_d) on the hyperboloid
 * x₀² − x₁² − ... = 1, with x₀ positive. At the distance r, and with the spherical functions φ_t,
 *
 * <pre>
 * k ∝ ∫ S(t²) φ_t(r) |Γ(ρ + it) / Γ(it)|² dt,    t ≥ 0,    ρ = (d − 1)/2
 * </pre>
 *
 * <p>The Laplacian's eigenvalue is t² + ρ², but the density S is applied to t² alone. The
 * {@linkplain #exactKernel exact kernel} is known in every dimension. The basis is always random
 * plane waves, whose error grows with the distance from (1, 0, ..., 0).
 */
@Api
public final class Hyperbolic extends Noncompact {
  private static final long serialVersionUID = 1L;

  private final int dimension;

  /**
   * The space whose points have one more coordinate than its dimension.
   *
   * @throws BadInputException unless the dimension is from 2 to 64
   */
  public Hyperbolic(int dimension) {
    this.dimension = Checks.inRange("The dimension of a hyperbolic space", dimension, 2, 64);
  }

  @Override
  public int coordinates() {
    return dimension + 1;
  }

  /** The images of Gaussian tangent vectors at the origin, whose mean squared length is 1/2. */
  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        coordinates(),
        () -> {
          double[] point = new double[coordinates()];
          Arrays.setAll(point, c -> c == 0 ? 0 : random.nextGaussian() / Math.sqrt(2 * dimension));
          double distance = Math.sqrt(Arrays.stream(point).map(v -> v * v).sum());
          Arrays.setAll(
              point, c -> c == 0 ? Math.cosh(distance) : point[c] * Math.sinh(distance) / distance);
          return point;
        });
  }

  @Override
  public void check(Points points, int i) {
    double height = height(points, i);
    if (!(Math.abs(points.get(i, 0) - height) < Checks.TOLERANCE * height)) {
      throw Checks.refusal(points, i, "on the hyperboloid x0² − x1² − ... = 1 with x0 > 0");
    }
  }

  /** The x₀ that the other coordinates imply. Using it keeps rounded points on the hyperboloid. */
  private double height(Points points, int i) {
    double square = 1;
    for (int c = 1; c <= dimension; c++) {
      square += points.get(i, c) * points.get(i, c);
    }
    return Math.sqrt(square);
  }

  /** By the chord 2 sinh(r/2), which loses no digits between near points. */
  double distance(Points x, int i, Points y, int j) {
    double square = -Math.pow(height(x, i) - height(y, j), 2);
    for (int c = 1; c <= dimension; c++) {
      square += Math.pow(x.get(i, c) - y.get(j, c), 2);
    }
    return 2 * FastMath.asinh(Math.sqrt(Math.max(0, square)) / 2);
  }

  @Override
  public Optional<ExactKernel> exactKernel() {
    return Optional.of(
        (nu, lengthscale, x, i, y, j) ->
            new AbelInverse(new RadialProfile(nu, lengthscale), dimension, (dimension - 1) / 2.0, 1)
                .correlation(0, distance(x, i, y, j)));
  }

  @Override
  int dimension() {
    return dimension;
  }

  @Override
  double baseFrequency() {
    return 0.5;
  }

  /** |Γ(it + ρ) / Γ(it)|², with ρ = (d − 1)/2. */
  @Override
  double logDensity(double frequency, double[] direction) {
    double sum = dimension % 2 == 0 ? Math.log(frequency * Math.tanh(Math.PI * frequency)) : 0;
    for (int twice = dimension - 3; twice >= 0; twice -= 2) {
      sum += Math.log(frequency * frequency + twice * twice / 4.0);
    }
    return sum;
  }

  @Override
  double[] randomDirection(RandomGenerator random) {
    return Frames.random(dimension, 1, random);
  }

  /** The wave from a boundary point b is (x₀ − x·b)^(−ρ + it). */
  @Override
  void wave(double[] direction, Points points, int i, double[] amplitudeAndPhase) {
    double height = height(points, i);
    double along = 0;
    for (int c = 0; c < dimension; c++) {
      along += direction[c] * points.get(i, c + 1);
    }
    // x₀ − x·b is at least e^(−r), which rounding could otherwise undercut.
    double busemann = Math.log(Math.max(0.5 / height, height - along));
    amplitudeAndPhase[0] = -(dimension - 1) / 2.0 * busemann;
    amplitudeAndPhase[1] = busemann;
  }
}
