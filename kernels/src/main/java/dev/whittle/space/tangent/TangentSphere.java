package dev.whittle.space.tangent;

import dev.whittle.Api;
import dev.whittle.space.Basis;
import dev.whittle.space.Checks;
import dev.whittle.space.Levels;
import dev.whittle.space.Points;
import dev.whittle.space.Space;
import dev.whittle.space.Spectra;
import dev.whittle.space.Spectrum;
import dev.whittle.space.Truncation;
import dev.whittle.space.sphere.Gegenbauer;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.space.support.Frames;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Tangent vector fields on the unit sphere, as scalar fields on its unit tangent vectors. A point
 * is (longitude, latitude, bearing) in degrees, and the value there is the field's component along
 * the bearing: 0 is north and 90 is east.
 *
 * <p>With d = 2, each degree l ≥ 1 gives two levels of 2l + 1 fields, with λ = l (l + 1). For the
 * spherical harmonics Y and the normal n, they are the divergence-free fields n × ∇Y, which the
 * main kernel governs, and then the curl-free fields ∇Y, whose parameters belong to the part {@code
 * curl-free}. The variances of the two parts add up to that of one component.
 */
@Api
public record TangentSphere() implements Space {
  /** The name of the curl-free part's parameters. */
  static final String CURL_FREE = "curl-free";

  private static final int MAX_DEGREE = 500;

  @Override
  public int coordinates() {
    return 3;
  }

  /** Both parts of a degree are kept, so an odd count is rounded up. */
  @Override
  public Levels levels(int count) {
    return new Zonal(spectrum((Checks.inRange("The number of levels", count, 1, 200_000) + 1) / 2));
  }

  static Spectrum spectrum(int degree) {
    return doubled(Spectra.slice(Gegenbauer.spectrum(2, degree + 1), 1, degree + 1));
  }

  static Spectrum doubled(Spectrum scalar) {
    int count = 2 * scalar.levels();
    boolean[] curlFree = new boolean[count];
    for (int l = 1; l < count; l += 2) {
      curlFree[l] = true;
    }
    return new Spectrum(
            2,
            IntStream.range(0, count).mapToDouble(l -> scalar.eigenvalues()[l / 2]).toArray(),
            IntStream.range(0, count).mapToDouble(l -> scalar.logMultiplicities()[l / 2]).toArray())
        .withSummands(List.of(new Spectrum.Summand(CURL_FREE, curlFree)));
  }

  /** Always vector harmonics, to the truncation's degree. */
  @Override
  public Basis basis(Truncation truncation) {
    return new VectorHarmonics(
        Math.max(
            1, Spectra.keptLevels(truncation, l -> l == 0 ? 0 : 4 * l + 2, MAX_DEGREE + 1) - 1));
  }

  @Override
  public Points randomPoints(int count, RandomGenerator random) {
    return Frames.repeat(
        count,
        3,
        () -> {
          Points place = Sphere.earth().randomPoints(1, random);
          return new double[] {place.get(0, 0), place.get(0, 1), 360 * random.nextDouble()};
        });
  }

  @Override
  public void check(Points points, int i) {
    Space.super.check(points, i);
    if (Math.abs(points.get(i, 1)) > 90) {
      throw Checks.refusal(points, i, "a longitude, a latitude from -90 to 90 and a bearing");
    }
  }

  /** Second derivatives of P_l(x·y), where P_l' and P_l'' are zonal on spheres 4 and 6. */
  private record Zonal(Spectrum spectrum) implements Levels {
    @Override
    public void correlations(Points x, int i, Points y, int j, double[] byLevel) {
      Heading a = Heading.of(x, i);
      Heading b = Heading.of(y, j);
      double cosine = Math.max(-1, Math.min(1, a.place().dotProduct(b.place())));
      double[] first = new double[byLevel.length / 2];
      double[] second = new double[first.length];
      Gegenbauer.normalized(4, cosine, first);
      Gegenbauer.normalized(6, cosine, second);
      for (int level = 0; level < byLevel.length; level++) {
        int l = level / 2 + 1;
        var v = a.direction(level % 2);
        var w = b.direction(level % 2);
        double bend = l < 2 ? 0 : (l - 1.0) * (l + 2) / 4 * second[l - 2];
        byLevel[level] =
            first[l - 1] * v.dotProduct(w)
                + bend * v.dotProduct(b.place()) * w.dotProduct(a.place());
      }
    }
  }
}
