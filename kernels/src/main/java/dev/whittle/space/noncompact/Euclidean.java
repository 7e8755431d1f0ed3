package dev.whittle.space.noncompact;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.space.Checks;
import dev.whittle.space.Directions;
import dev.whittle.space.Embedding;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Points;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.RadialProfile;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Euclidean space of dimension d. A point is its coordinates. At the distance r, and with the
 * modified Bessel function K_ν, the {@linkplain #exactKernel exact kernel} is
 *
 * <pre>
 * k = σ² 2^(1 − ν) z^ν K_ν(z) / Γ(ν),    z = √(2ν) r / κ
 * k = σ² exp(−r² / 2κ²)                  for ν = ∞
 * </pre>
 *
 * <p>The basis is always random plane waves, with frequencies up to 2^degree / extent.
 */
@Api
public final class Euclidean extends Noncompact {
  private static final long serialVersionUID = 1L;

  /** In more dimensions, a few neighbours no longer screen off the rest. */
  private static final int MOST_EMBEDDED = 6;

  private final int dimension;
  private final double extent;

  /**
   * A space for data of some extent.
   *
   * @param extent about how far the points spread from their centre. It places the features'
   *     frequencies, and does not change the kernel.
   * @throws BadInputException unless the dimension is from 1 to 10,000, and the extent is positive
   *     and finite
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
  public Optional<Directions> directions() {
    return Optional.of(Directions.alongCoordinates(dimension));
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

  /** The space itself, for full resolution, if it has few enough dimensions. */
  @Override
  public Optional<Embedding> embedding() {
    return dimension <= MOST_EMBEDDED ? Optional.of(new Flat(dimension, extent)) : Optional.empty();
  }

  private record Flat(int dimension, double extent) implements Embedding {
    /** A grid of cells has integer keys for about this many extents from the origin. */
    private static final int REACH = 2000;

    @Override
    public List<Coordinate> coordinates() {
      return Collections.nCopies(dimension, new Coordinate("", 2 * extent));
    }

    @Override
    public Points embed(Points points) {
      for (double coordinate : points.coordinates()) {
        if (!(Math.abs(coordinate) <= REACH * extent)) {
          throw new BadInputException(
              "The coordinate %s is more than %,d extents from the origin. Centre the data, or give"
                  + " their radius as in %s euclidean:%d:EXTENT.",
              coordinate, REACH, Setting.SPACE, dimension);
        }
      }
      return points;
    }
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
