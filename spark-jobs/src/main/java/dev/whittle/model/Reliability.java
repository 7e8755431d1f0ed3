package dev.whittle.model;

import dev.whittle.Progress;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SolverOptions;
import dev.whittle.catalog.Transform;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Packing;
import dev.whittle.fit.Engine;
import dev.whittle.inference.Parameter;
import dev.whittle.solver.Summary;
import dev.whittle.space.Totals;
import dev.whittle.space.Truncation;
import dev.whittle.table.Role;
import dev.whittle.table.Timeline;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * Where a truncated model cannot be trusted. To fit detail that its basis lacks, it takes a
 * variance far above the data's, and then swings widely wherever no data hold it down.
 */
public final class Reliability {
  /** A result is doubtful where its sd exceeds this many of the data's. */
  private static final double WIDE = 1.5;

  /**
   * Noise above this share of the data's variance may be change that a basis in time cannot draw.
   */
  private static final double UNEXPLAINED = 0.05;

  private Reliability() {}

  /** The sd of a truncated model's values, if its results are in their unit. */
  public static OptionalDouble spread(FittedModel model) {
    Design design = model.design();
    boolean logarithmic = design.response().transform() == Transform.LOG;
    if (!isTruncated(model)
        || !design.columns().containsKey(Role.VALUE)
        || !design.response().family().hasNoise()
        || (logarithmic && design.hasOffset())) {
      return OptionalDouble.empty();
    }
    Totals totals = model.summary().totals();
    return OptionalDouble.of(
        logarithmic
            ? Math.exp(totals.mean() + totals.variance() / 2)
                * Math.sqrt(Math.expm1(totals.variance()))
            : Math.sqrt(totals.variance()));
  }

  /** With every eigenpair of a finite space, and no basis in time, a model lacks nothing. */
  private static boolean isTruncated(FittedModel model) {
    Truncation basis = model.summary().truncation();
    Timeline timeline = model.design().timeline();
    boolean complete =
        basis.features() == Truncation.Features.EIGEN
            && model.domain().size().stream().anyMatch(size -> Objects.equals(basis.rank(), size))
            && (timeline == null || !timeline.bounded())
            && !model.settings().options().has(SolverOptions.INDUCING);
    return model.settings().resolution() != Resolution.FULL && !complete;
  }

  /**
   * The test of a row of results that has these columns. A variance that the user gave is theirs to
   * judge.
   */
  static Packing.Doubt doubt(FittedModel model, List<ResultColumn.Quantity> columns) {
    int sd = columns.indexOf(ResultColumn.Quantity.SD);
    double limit = WIDE * spread(model).orElse(0);
    return sd < 0 || limit == 0 || model.settings().learning().isGiven(Parameter.VARIANCE)
        ? Packing.Doubt.NEVER
        : (results, row) -> results.get(row, sd) > limit;
  }

  /** Warns of the doubtful targets among predictions that have been computed. */
  public static void report(FittedModel model, Predictions predictions, Progress progress) {
    long count = predictions.targets().doubtful();
    if (count > 0) {
      progress.warn(
          "%,d target(s) lie where this reduced-rank model cannot be trusted: their sd is above"
              + " %.3g, which is more than the data's own spread, and their mean may be far outside"
              + " the data's range. Fit with --resolution full, or give --variance.",
          count, WIDE * spread(model).orElseThrow());
    }
  }

  /**
   * Warns if a truncated model has fewer functions of time than its rows have times, and much noise
   * that they might explain.
   */
  static void reportOfTime(FittedModel model, BoundTable rows, Progress progress) {
    Timeline timeline = model.design().timeline();
    Summary summary = model.summary();
    if (timeline == null || !timeline.bounded() || spread(model).isEmpty()) {
      return;
    }
    double share =
        summary.hyperparameters().noise()
            * summary.typicalSquaredError()
            / summary.totals().variance();
    int cosines = model.settings().find(SolverOptions.TIME_RANK).orElse(Engine.USUAL_TIME_RANK);
    if (share > UNEXPLAINED
        && timeline.distinct(rows.table(), rows.reader(), cosines + 1).size() > cosines) {
      progress.warn(
          "%d functions of time cannot draw every one of the data's times, and %.0f%% of their"
              + " variance is left as noise. Whatever changes faster is missing from mean and sd."
              + " Raise --time-rank, or use --resolution full.",
          cosines, 100 * Math.min(1, share));
    }
  }
}
