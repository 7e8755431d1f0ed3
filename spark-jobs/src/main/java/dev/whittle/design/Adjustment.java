package dev.whittle.design;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.domain.Domain;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.blend.CorrelatedErrors;
import dev.whittle.inference.blend.ErrorKernel;
import dev.whittle.inference.vecchia.PriorWaves;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.Embedding;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedEmbedding;
import dev.whittle.table.Timeline;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link Blend} to what a solver gives at some points, which begin with longitude and
 * latitude. The mean gains the first guess. The variance v becomes
 *
 * <pre>scale · v + added,    scale = 1 + inherited / max(v, min(prior, departure))</pre>
 *
 * <p>Here <i>inherited</i> is how much less sure the guess is at the point than it is at the rows,
 * and <i>added</i> comes from {@link CorrelatedErrors}.
 *
 * @param space the globe's embedding
 * @param period that of the rows, or null without time
 * @param time the coordinate that holds the time
 * @param prior the prior variance of the field
 */
public record Adjustment(
    Blend blend, Embedding space, @Nullable Period period, int time, double prior)
    implements Serializable {
  /** That of a design, if it has any. */
  public static Optional<Adjustment> of(Domain domain, Design design) {
    return Optional.of(design.blend())
        .filter(Blend::adjusts)
        .map(
            blend ->
                new Adjustment(
                    blend,
                    domain.space().embedding().orElseThrow(),
                    Optional.ofNullable(design.timeline()).map(Timeline::period).orElse(null),
                    design.parts() == null ? 2 : 3,
                    Double.POSITIVE_INFINITY));
  }

  /**
   * The same for a field of some prior variance. Where that is left whole, so is all that is
   * inherited.
   */
  public Adjustment under(double variance) {
    return new Adjustment(blend, space, period, time, variance);
  }

  private Points ambient(Points points, int i) {
    return period == null
        ? space.embed(Points.of(2, points.get(i, 0), points.get(i, 1)))
        : new TimedEmbedding(space, period)
            .embed(Points.of(3, points.get(i, 0), points.get(i, 1), points.get(i, time)));
  }

  /**
   * The first guess at a point, plus the correlated error that is expected of a platform there
   * unless that is −1.
   */
  public double known(int platform, Points points, int i) {
    Blend.Guess guess = blend.guess();
    CorrelatedErrors errors = blend.correlated();
    return (guess == null ? 0 : guess.field().value(points.get(i, 0), points.get(i, 1)))
        + (errors == null || platform < 0 || errors.variance(platform) == 0
            ? 0
            : errors.expected(platform, ambient(points, i), 0));
  }

  public double scale(double variance, Points points, int i) {
    Blend.Guess guess = blend.guess();
    return guess == null
        ? 1
        : 1
            + Math.max(
                    0,
                    guess.field().variance(points.get(i, 0), points.get(i, 1))
                        - guess.usualVariance())
                / Math.max(variance, Math.min(prior, guess.departure()));
  }

  public double added(int platform, Points points, int i) {
    CorrelatedErrors errors = blend.correlated();
    return errors == null ? 0 : errors.added(platform, ambient(points, i), 0);
  }

  /**
   * The covariance of the field, from the solver's. What is added is taken to last through time.
   */
  public Matrix widen(Matrix covariance, Points points) {
    int count = points.count();
    double[] scales =
        IntStream.range(0, count)
            .mapToDouble(i -> Math.sqrt(scale(covariance.get(i, i), points, i)))
            .toArray();
    double[] sds =
        IntStream.range(0, count).mapToDouble(i -> Math.sqrt(added(-1, points, i))).toArray();
    Points vectors = space.embed(places(points));
    double length = length();
    return Matrix.tabulate(
        count,
        count,
        (i, j) ->
            scales[i] * scales[j] * covariance.get(i, j)
                + (sds[i] * sds[j] == 0
                    ? 0
                    : sds[i]
                        * sds[j]
                        * ErrorKernel.correlation(
                            MathArrays.distance(
                                    vectors.slice(i, i + 1).coordinates(),
                                    vectors.slice(j, j + 1).coordinates())
                                / length)));
  }

  private double length() {
    return blend.correlated() == null ? 1 : blend.correlated().longest();
  }

  private static Points places(Points points) {
    double[] places = new double[2 * points.count()];
    Arrays.setAll(places, k -> points.get(k / 2, k % 2));
    return new Points(2, places);
  }

  /** Turns a solver's draws into those of the field less its first guess. */
  public BlockFunction widen(BlockFunction draws, BlockFunction marginals, int count, long seed) {
    Field errors =
        PriorWaves.of(space, new Hyperparameters(new Matern(1.5, length(), 1), 1), count, ~seed);
    return (points, columns) -> {
      Matrix drawn = draws.apply(points, columns);
      Matrix moments = marginals.apply(points, columns);
      Matrix waves =
          blend.correlated() == null
              ? Matrix.zeros(points.count(), count)
              : errors.at(places(points));
      for (int i = 0; i < points.count(); i++) {
        double scale = Math.sqrt(scale(moments.get(i, 1), points, i));
        double sd = Math.sqrt(added(-1, points, i));
        for (int k = 0; k < count; k++) {
          drawn.set(
              i,
              k,
              moments.get(i, 0)
                  + scale * (drawn.get(i, k) - moments.get(i, 0))
                  + sd * waves.get(i, k));
        }
      }
      return drawn;
    };
  }
}
