package dev.whittle.inference.blend;

import dev.whittle.space.NamedArrays;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The covariance of each platform's correlated error: a Matérn kernel of smoothness 3/2. The
 * platforms' errors are independent of each other and of the field.
 *
 * @param variances 0 for a platform that has none
 * @param lengths in the ambient space
 * @param duration the length scale along the last coordinate if that is time, and else 0
 */
public record ErrorKernel(double[] variances, double[] lengths, double duration)
    implements Serializable {
  /** The correlation at a distance in length scales. */
  public static double correlation(double distance) {
    double scaled = Math.sqrt(3) * distance;
    return (1 + scaled) * Math.exp(-scaled);
  }

  /** The scale of each of some ambient coordinates, under which a platform's length scale is 1. */
  double[] metric(int platform, int dimension) {
    double[] metric = new double[dimension];
    Arrays.setAll(
        metric, a -> 1 / (duration > 0 && a == dimension - 1 ? duration : lengths[platform]));
    return metric;
  }

  /** The covariance of a platform's error at two ambient points. */
  double covariance(int platform, Points first, int i, Points second, int j) {
    if (variances[platform] == 0) {
      return 0;
    }
    int places = first.dimension() - (duration > 0 ? 1 : 0);
    double square = 0;
    for (int a = 0; a < places; a++) {
      square += Math.pow(first.get(i, a) - second.get(j, a), 2);
    }
    double lag = duration > 0 ? (first.get(i, places) - second.get(j, places)) / duration : 0;
    return variances[platform]
        * correlation(Math.sqrt(square / (lengths[platform] * lengths[platform]) + lag * lag));
  }

  /**
   * This kernel with at least the variances of another. Each length scale moves toward the other's
   * by the share that is added.
   */
  ErrorKernel atLeast(ErrorKernel other) {
    double[] larger = new double[variances.length];
    double[] mixed = new double[lengths.length];
    Arrays.setAll(larger, p -> Math.max(variances[p], other.variances[p]));
    Arrays.setAll(
        mixed,
        p ->
            larger[p] == 0
                ? lengths[p]
                : other.lengths[p]
                    * Math.pow(lengths[p] / other.lengths[p], variances[p] / larger[p]));
    return new ErrorKernel(larger, mixed, duration);
  }

  void store(NamedArrays arrays) {
    arrays.put("variances", variances);
    arrays.put("lengths", lengths);
    arrays.put("duration", duration);
  }

  static ErrorKernel restore(NamedArrays arrays) {
    return new ErrorKernel(
        arrays.get("variances"), arrays.get("lengths"), arrays.get("duration")[0]);
  }
}
