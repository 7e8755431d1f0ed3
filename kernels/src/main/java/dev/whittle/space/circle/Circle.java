package dev.whittle.space.circle;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Directions;
import dev.whittle.space.ExactKernel;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.support.PointwiseBasis;
import dev.whittle.space.support.RadialProfile;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The circle of radius 1. A point is an angle in radians, and any finite angle wraps. With d = 1,
 * level l has
 *
 * <pre>
 * λ_l = l²,    G_0 = 1,    G_l(x, y) = 2 cos l(x − y)
 * </pre>
 */
@Api
public record Circle() implements Space {
  private static final int DEFAULT_DEGREE = 511;
  private static final int MAX_LEVELS = 1 << 20;

  /** The sum over images needs a number of terms in proportion to the length scale. */
  private static final double MAX_SUMMED_LENGTHSCALE = 1e4;

  @Override
  public int coordinates() {
    return 1;
  }

  @Override
  public Levels levels(int count) {
    return new Cosines(spectrum(Checks.inRange("The number of levels", count, 1, MAX_LEVELS)));
  }

  private static Spectrum spectrum(int count) {
    return new Spectrum(
        1,
        IntStream.range(0, count).mapToDouble(l -> (double) l * l).toArray(),
        IntStream.range(0, count).mapToDouble(l -> l == 0 ? 0 : Math.log(2)).toArray());
  }

  /** Always the Fourier series: with two functions in a level, random phases could save nothing. */
  @Override
  public Basis basis(Truncation truncation) {
    int available =
        truncation.degree() == null && truncation.rank() == null ? DEFAULT_DEGREE + 1 : MAX_LEVELS;
    return new Series(spectrum(Spectra.keptLevels(truncation, l -> l == 0 ? 1 : 2, available)));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return new Points(
        1, DoubleStream.generate(() -> 2 * Math.PI * random.nextDouble()).limit(count).toArray());
  }

  @Override
  public Optional<Directions> directions() {
    return Optional.of(Directions.alongCoordinates(1));
  }

  /**
   * By Poisson summation, the kernel is that of the line summed over the images of a point. Unless
   * ν is 1/2, 3/2 or 5/2, it refuses a length scale above 10,000.
   */
  @Override
  public Optional<ExactKernel> exactKernel() {
    return Optional.of(
        (nu, lengthscale, x, i, y, j) -> {
          double angle = Math.abs(x.get(i, 0) - y.get(j, 0)) % (2 * Math.PI);
          return (images(nu, lengthscale, angle) + images(nu, lengthscale, 2 * Math.PI - angle))
              / (2 * images(nu, lengthscale, 0) - 1);
        });
  }

  /** Σ k(angle + 2πn) over n ≥ 0. For ν = 1/2, 3/2 and 5/2 these are geometric series. */
  private static double images(double nu, double lengthscale, double angle) {
    if (nu == 0.5 || nu == 1.5 || nu == 2.5) {
      double rate = Math.sqrt(2 * nu) / lengthscale;
      double z = rate * angle;
      double period = 2 * Math.PI * rate;
      double gap = -Math.expm1(-period);
      // The mean of n · period, and of its square, under weights in proportion to e^(−n · period).
      double mean = period * Math.exp(-period) / gap;
      double square = mean * period * (2 - gap) / gap;
      double polynomial =
          1 + (nu > 1 ? z + mean : 0) + (nu > 2 ? (z * z + 2 * z * mean + square) / 3 : 0);
      return polynomial * Math.exp(-z) / gap;
    }
    if (lengthscale > MAX_SUMMED_LENGTHSCALE) {
      throw new BadInputException(
          "The length scale %s is too long for the circle's closed form. Give a number of levels.",
          lengthscale);
    }
    RadialProfile line = new RadialProfile(nu, lengthscale);
    double sum = 0;
    double term = 1;
    for (int n = 0; term > 1e-17 * sum; n++) {
      term = line.euclidean(Math.pow(angle + 2 * Math.PI * n, 2));
      sum += term;
    }
    return sum;
  }

  private record Cosines(Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      double angle = x.get(i, 0) - y.get(j, 0);
      Arrays.setAll(byLevel, l -> Math.cos(l * angle));
    }
  }

  /** 1, then √2 cos lθ and √2 sin lθ for each l. */
  private static final class Series extends PointwiseBasis {
    private static final long serialVersionUID = 1L;

    Series(Spectrum spectrum) {
      super(new Circle(), spectrum);
    }

    @Override
    protected void evaluate(Points points, int i, double[] values) {
      Azimuth.fill(
          Math.cos(points.get(i, 0)), Math.sin(points.get(i, 0)), spectrum().levels() - 1, values);
    }

    @Override
    public Spectrum omitted() {
      int count = spectrum().levels();
      Spectrum known = Circle.spectrum(2 * count + 8);
      return Spectra.join(Spectra.slice(known, count, known.levels()), Spectra.weylTail(known));
    }

    @Override
    public String description() {
      return "Fourier series to degree " + (spectrum().levels() - 1);
    }

    @Override
    public Optional<double[]> constant() {
      return firstFunction();
    }
  }
}
