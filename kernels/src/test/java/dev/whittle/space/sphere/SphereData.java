package dev.whittle.space.sphere;

import dev.whittle.inference.Draws;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Synthetic points and values for tests on the sphere. */
public final class SphereData {
  private static final double[] AWKWARD = {
    0, 90, 123, 90, 45, -90, 180, 10, -180, 10, 360, 0, 0, 0, -1e-14, 5, 380, -33, 20, -33, 20, -33
  };

  private SphereData() {}

  /** Uniform points, led by both poles, the date line, wrapped longitudes and repeats. */
  public static Points awkwardPoints(int count, RandomGenerator random) {
    Points points = Sphere.earth().randomPoints(count, random);
    System.arraycopy(AWKWARD, 0, points.coordinates(), 0, Math.min(AWKWARD.length, 2 * count));
    return points;
  }

  /** Noisy values in kelvin with unequal weights, at awkward points. */
  public static Observations temperatures(int count, RandomGenerator random) {
    Points points = awkwardPoints(count, random);
    double[] values = new double[count];
    Arrays.setAll(
        values, i -> 285 + 3 * Math.cos(points.get(i, 1) / 30) + 0.3 * random.nextGaussian());
    return Observations.of(points, values).withWeights(random.doubles(count, 0.2, 5).toArray());
  }

  /** Noisy values of one draw of a prior. */
  public static Observations simulate(
      Draws truth, double noise, int count, RandomGenerator random) {
    Points points = Sphere.earth().randomPoints(count, random);
    double[] values = truth.at(points).toArray();
    Arrays.setAll(values, i -> values[i] + Math.sqrt(noise) * random.nextGaussian());
    return Observations.of(points, values);
  }
}
