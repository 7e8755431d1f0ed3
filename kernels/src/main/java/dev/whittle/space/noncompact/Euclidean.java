package dev.whittle.space.noncompact;

import dev.whittle.BadInputException;
import dev.whittle.space.Checks;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Frames;
import dev.whittle.space.Points;
import dev.whittle.space.RadialProfile;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Euclidean space. A point is its coordinates. */
public final class Euclidean extends Noncompact {
  private static final long serialVersionUID = 1L;

  private final int dimension;
  private final double extent;

  /**
   * @param extent about how far the points spread from their centre. It places the features'
   *     frequencies, and does not change the kernel.
   */
  public Euclidean(int dimension, double extent) {
    if (!(extent > 0 && Double.isFinite(extent))) {
      throw new BadInputException("The extent must be positive and finite, not %s.", extent);
    }
    this.dimension = Checks.inRange("The dimension of a Euclidean space", dimension, 1, 10_000);
    this.extent = extent;
  }

  @Override
  public int coordinates() {
    return dimension;
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return new Points(
        dimension,
        DoubleStream.generate(() -> extent * (2 * random.nextDouble() - 1))
            .limit((long) count * dimension)
            .toArray());
  }

  @Override
  public Optional<ExactKernel> exactKernel() {
    return Optional.of(
        (nu, lengthscale, x, i, y, j) ->
            new RadialProfile(nu, lengthscale)
                .euclidean(
                    IntStream.range(0, dimension)
                        .mapToDouble(c -> Math.pow(x.get(i, c) - y.get(j, c), 2))
                        .sum()));
  }

  @Override
  int dimension() {
    return dimension;
  }

  @Override
  double baseFrequency() {
    return 1 / extent;
  }

  @Override
  double logDensity(double frequency, double[] direction) {
    return (dimension - 1) * Math.log(frequency);
  }

  @Override
  double[] randomDirection(RandomGenerator random) {
    return Frames.random(dimension, 1, random);
  }

  @Override
  void wave(double[] direction, Points points, int i, double[] amplitudeAndPhase) {
    double phase = 0;
    for (int c = 0; c < dimension; c++) {
      phase += direction[c] * points.get(i, c);
    }
    amplitudeAndPhase[0] = 0;
    amplitudeAndPhase[1] = phase;
  }
}
