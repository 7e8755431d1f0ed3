package dev.whittle.inference.vecchia;

import dev.whittle.inference.local.Component;
import dev.whittle.inference.local.GammaMixture;
import dev.whittle.space.Points;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * One draw of a Matérn field of the ambient space, as a sum of plane waves. Their frequencies are
 * drawn afresh for each draw, so over draws the covariance is exact.
 *
 * <p>Nearly all of the variance is at large scales, but kriging removes those and leaves the small
 * ones. So half of the waves are spread evenly over the scales, with amplitudes to make up for it.
 */
public final class PlaneWaves {
  public static final int COUNT = 512;

  /** For each coordinate, each wave's turns in a unit of length. */
  private final double[][] frequencies;

  private final double[] phases = new double[COUNT];
  private final double[] amplitudes = new double[COUNT];

  /** Draws the waves, down to a scale given as a squared distance in length scales. */
  public PlaneWaves(Component field, GammaMixture mixture, double finest, RandomGenerator random) {
    double[] times = mixture.times();
    double[] weights = mixture.weights();
    IntPredicate matters = i -> times[i] >= finest && times[i] <= 2 && weights[i] > 1e-14;
    long scales = IntStream.range(0, times.length).filter(matters).count();
    double[] shares = new double[times.length];
    Arrays.setAll(
        shares,
        i -> scales == 0 ? weights[i] : (weights[i] + (matters.test(i) ? 1.0 / scales : 0)) / 2);

    frequencies = new double[field.lengthscales().length][COUNT];
    double offset = random.nextDouble();
    double reached = shares[0];
    for (int wave = 0, i = 0; wave < COUNT; wave++) {
      while (reached < (wave + offset) / COUNT && i + 1 < shares.length) {
        reached += shares[++i];
      }
      for (int a = 0; a < frequencies.length; a++) {
        frequencies[a][wave] =
            random.nextGaussian()
                / (2 * Math.PI * Math.sqrt(2 * times[i]) * field.lengthscales()[a]);
      }
      phases[wave] = random.nextDouble();
      amplitudes[wave] = Math.sqrt(2 * field.variance() * weights[i] / (shares[i] * COUNT));
    }
  }

  /** The field at a point. The scratch array has {@link #COUNT} entries. */
  double at(Points points, int point, double[] scratch) {
    each(points, point, scratch);
    double sum = 0;
    for (double wave : scratch) {
      sum += wave;
    }
    return sum;
  }

  /** Writes each of the {@link #COUNT} waves at a point. */
  public void each(Points points, int point, double[] into) {
    System.arraycopy(phases, 0, into, 0, COUNT);
    for (int a = 0; a < frequencies.length; a++) {
      double x = points.get(point, a);
      double[] along = frequencies[a];
      for (int wave = 0; wave < COUNT; wave++) {
        into[wave] += x * along[wave];
      }
    }
    // Loops this short are vectorised, and Math.cos is not. The series is good to 1e-9.
    for (int wave = 0; wave < COUNT; wave++) {
      into[wave] = 2 * Math.PI * (0.25 - Math.abs(into[wave] - Math.rint(into[wave])));
    }
    for (int wave = 0; wave < COUNT; wave++) {
      double x = into[wave];
      double y = x * x;
      double tail =
          1.0 / 5040 - y * (1.0 / 362880 - y * (1.0 / 39916800 - y * (1.0 / 6227020800L)));
      into[wave] = amplitudes[wave] * x * (1 - y * (1.0 / 6 - y * (1.0 / 120 - y * tail)));
    }
  }
}
