package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How well a model predicts held-out observations, noise included. A classifier's errors are those
 * of the observed class's probability.
 *
 * @param nlpd the mean negative log predictive density
 * @param crps the mean continuous ranked probability score; for classes, half the Brier score
 * @param coverage95 the share of observations inside their central 95% interval, or among the
 *     likeliest classes that make up 95%
 * @param accuracy the share of observations whose class was the likeliest, if they are classes
 */
@Api
public record Scores(
    long rows,
    double rmse,
    double mae,
    double nlpd,
    double crps,
    double coverage95,
    @Nullable Double accuracy) {
  /** Later releases may add components. */
  @Internal
  public Scores {}

  /** The scores of several sets of rows taken together. */
  @Internal
  public static Scores pooled(List<Scores> parts) {
    long rows = parts.stream().mapToLong(Scores::rows).sum();
    ToDoubleFunction<ToDoubleFunction<Scores>> mean =
        score ->
            parts.stream().mapToDouble(part -> part.rows * score.applyAsDouble(part)).sum() / rows;
    return new Scores(
        rows,
        Math.sqrt(mean.applyAsDouble(part -> part.rmse * part.rmse)),
        mean.applyAsDouble(Scores::mae),
        mean.applyAsDouble(Scores::nlpd),
        mean.applyAsDouble(Scores::crps),
        mean.applyAsDouble(Scores::coverage95),
        parts.get(0).accuracy == null
            ? null
            : mean.applyAsDouble(part -> Objects.requireNonNull(part.accuracy)));
  }
}
