package dev.whittle.distributed;

import dev.whittle.io.Failures;
import dev.whittle.space.Observations;
import dev.whittle.space.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the numbers of a row mean. They come in this order: the coordinates, the covariates, and
 * then any offset. Observations go on with any error, and end in their value.
 *
 * @param logarithmic whether values and offsets are modelled by their logarithms
 * @param skipInvalid whether an impossible row is left out, or stops the job
 */
public record Layout(
    List<Input.Range> ranges,
    int coordinates,
    int covariates,
    boolean hasOffset,
    boolean hasError,
    boolean logarithmic,
    boolean skipInvalid)
    implements Serializable {

  /** What becomes of a row. */
  enum Verdict {
    USABLE,
    MISSING,
    INVALID
  }

  int width() {
    return ranges.size();
  }

  /** Judges a row. A missing number excuses any other fault in it. */
  Verdict judge(double[] row) {
    int culprit = -1;
    for (int k = row.length - 1; k >= 0; k--) {
      if (Double.isNaN(row[k])) {
        return Verdict.MISSING;
      }
      culprit = ranges.get(k).holds(row[k]) ? culprit : k;
    }
    if (culprit < 0) {
      return Verdict.USABLE;
    }
    if (skipInvalid) {
      return Verdict.INVALID;
    }
    Input.Range range = ranges.get(culprit);
    throw Failures.badCell(range.column(), show(row[culprit]) + " " + range.remedy());
  }

  private static String show(double value) {
    return Double.toString(value).replaceFirst("\\.0$", "");
  }

  /** The points of a block, which has an array for each number of a row. */
  Points points(double[][] block, int count) {
    double[] interleaved = new double[coordinates * count];
    for (int k = 0; k < coordinates; k++) {
      double[] column = block[k];
      for (int i = 0; i < count; i++) {
        interleaved[coordinates * i + k] = column[i];
      }
    }
    return new Points(coordinates, interleaved);
  }

  double[][] covariates(double[][] block, int count) {
    return IntStream.range(coordinates, coordinates + covariates)
        .mapToObj(k -> Arrays.copyOf(block[k], count))
        .toArray(double[][]::new);
  }

  /** The observations of a block, as the Gaussian process sees them. */
  Observations observations(double[][] block, int count) {
    double[] values = latent(block[width() - 1], count);
    if (hasOffset) {
      double[] offsets = latent(block[coordinates + covariates], count);
      Arrays.setAll(values, i -> values[i] - offsets[i]);
    }
    Observations unweighted =
        Observations.of(points(block, count), values).withCovariates(covariates(block, count));
    return hasError
        ? unweighted.withWeights(
            Arrays.stream(block[width() - 2], 0, count).map(e -> 1 / (e * e)).toArray())
        : unweighted;
  }

  private double[] latent(double[] column, int count) {
    return logarithmic
        ? Arrays.stream(column, 0, count).map(Math::log).toArray()
        : Arrays.copyOf(column, count);
  }
}
