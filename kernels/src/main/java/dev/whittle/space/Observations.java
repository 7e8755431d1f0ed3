package dev.whittle.space;

import dev.whittle.Api;
import dev.whittle.BadInputException;
import dev.whittle.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A block of n values seen at n points. The arrays are shared, not copied. The numbers in them are
 * checked when a {@link Sketch} takes the block.
 *
 * @param weights n positive numbers: observation i has the error variance noise / weights[i]. Null
 *     stands for ones.
 * @param covariates an array of n numbers for each covariate of the trend
 */
@Api
public record Observations(
    Points points, double[] values, double @Nullable [] weights, double[][] covariates)
    implements Serializable {
  /**
   * Checks the lengths.
   *
   * @throws BadInputException unless every array has one entry for each point
   */
  public Observations {
    int count = points.count();
    if (values.length != count
        || (weights != null && weights.length != count)
        || Arrays.stream(covariates).anyMatch(covariate -> covariate.length != count)) {
      throw new BadInputException("Each of the %d points needs one entry in each array.", count);
    }
  }

  /** Observations that are equally precise. */
  public static Observations of(Points points, double... values) {
    return new Observations(points, values, null, new double[0][]);
  }

  public Observations withWeights(double... newWeights) {
    return new Observations(points, values, newWeights, covariates);
  }

  public Observations withCovariates(double[]... newCovariates) {
    return new Observations(points, values, weights, newCovariates);
  }

  public int count() {
    return values.length;
  }

  /** A copy of the rows from one index up to, but without, another. */
  public Observations slice(int from, int to) {
    return new Observations(
        points.slice(from, to),
        Arrays.copyOfRange(values, from, to),
        weights == null ? null : Arrays.copyOfRange(weights, from, to),
        Arrays.stream(covariates)
            .map(covariate -> Arrays.copyOfRange(covariate, from, to))
            .toArray(double[][]::new));
  }

  @Internal
  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** A copy of some rows, in this order. */
  @Internal
  public Observations select(int... rows) {
    UnaryOperator<double[]> chosen = all -> Arrays.stream(rows).mapToDouble(i -> all[i]).toArray();
    return new Observations(
        points.select(rows),
        chosen.apply(values),
        weights == null ? null : chosen.apply(weights),
        Arrays.stream(covariates).map(chosen).toArray(double[][]::new));
  }
}
