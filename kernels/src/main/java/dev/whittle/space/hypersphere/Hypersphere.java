package dev.whittle.space.hypersphere;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.sphere.Gegenbauer;
import dev.whittle.space.support.Frames;
import dev.whittle.space.support.Homogeneous;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The unit sphere of dimension d, or the real projective space in which opposite points are one. A
 * point is a unit vector with d + 1 entries. With the Gegenbauer polynomials C_l of index (d −
 * 1)/2, degree l has
 *
 * <pre>
 * λ_l = l (l + d − 1),    G_l(x, y) = m_l C_l(x·y) / C_l(1)
 * </pre>
 *
 * <p>where m_l is the number of harmonics of that degree. Level l of the sphere is degree l, and
 * level l of the projective space is degree 2l.
 */
@Api
public record Hypersphere(int dimension, boolean projective) implements Homogeneous {
  /**
   * Checks the dimension.
   *
   * @throws BadInputException unless it is from 2 to 10,000
   */
  public Hypersphere {
    Checks.inRange("The dimension of a sphere or projective space", dimension, 2, 10_000);
  }

  public static Hypersphere sphere(int dimension) {
    return new Hypersphere(dimension, false);
  }

  public static Hypersphere projective(int dimension) {
    return new Hypersphere(dimension, true);
  }

  /** The difference in degree between neighbouring levels. */
  int stride() {
    return projective ? 2 : 1;
  }

  @Override
  public int coordinates() {
    return dimension + 1;
  }

  @Override
  public Levels levels(int count) {
    Spectrum all =
        Gegenbauer.spectrum(
            dimension, stride() * Checks.inRange("The number of levels", count, 1, maxLevels()));
    return new Zonal(
        this,
        new Spectrum(dimension, strided(all.eigenvalues()), strided(all.logMultiplicities())));
  }

  private double[] strided(double[] byDegree) {
    return IntStream.range(0, byDegree.length / stride())
        .mapToDouble(l -> byDegree[stride() * l])
        .toArray();
  }

  @Override
  public Basis basis(Truncation truncation) {
    if (truncation.features() == Truncation.Features.RANDOM) {
      return Homogeneous.super.basis(truncation);
    }
    double[] sizes =
        levels(SolidHarmonics.MAX_DEGREE / stride() + 1).spectrum().logMultiplicities();
    return new SolidHarmonics(
        this, Spectra.keptLevels(truncation, l -> Math.exp(sizes[l]), sizes.length));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(count, coordinates(), () -> Frames.random(coordinates(), 1, random));
  }

  @Override
  public void check(Points points, int i) {
    if (!Frames.isOrthonormal(points, i, 1)) {
      throw Checks.refusal(points, i, "a unit vector");
    }
  }

  private record Zonal(Hypersphere space, Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      double norms = Frames.overlap(x, i, x, i, 1)[0] * Frames.overlap(y, j, y, j, 1)[0];
      double cosine = Frames.overlap(x, i, y, j, 1)[0] / Math.sqrt(norms);
      double[] byDegree = new double[space.stride() * byLevel.length];
      Gegenbauer.normalized(space.dimension, Math.max(-1, Math.min(1, cosine)), byDegree);
      Arrays.setAll(byLevel, l -> byDegree[space.stride() * l]);
    }
  }
}
