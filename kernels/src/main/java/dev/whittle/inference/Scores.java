package dev.whittle.inference;

import dev.whittle.Api;
import dev.whittle.Internal;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How well a model predicts held-out observations, noise included. The error of an observation y is
 * y less its predictive mean. A classifier's errors are those of the observed class's probability.
 *
 * @param rows the number of observations that were scored
 * @param rmse the root mean square error
 * @param mae the mean absolute error
 * @param nlpd the mean of −log p(y), in nats, for the predictive density p
 * @param crps the mean continuous ranked probability score, ∫ (F(t) − [t ≥ y])² dt for the
 *     predictive distribution function F; for classes, half the Brier score
 * @param coverage95 the share of observations inside their central 95% interval, or among the
 *     likeliest classes that make up 95%
 * @param accuracy the share of observations whose class was the likeliest; null unless they are
 *     classes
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
