package dev.whittle.job;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Rows;
import dev.whittle.fit.Blender;
import dev.whittle.fit.Conditioner;
import dev.whittle.fit.Fit;
import dev.whittle.fit.FitTask;
import dev.whittle.inference.Learning;
import dev.whittle.io.Failures;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.solver.Retention;
import dev.whittle.solver.Settings;
import dev.whittle.table.TimeParts;
import dev.whittle.table.Timeline;
import dev.whittle.table.Zones;
import org.apache.spark.sql.Column;
import org.jspecify.annotations.Nullable;

/**
 * How new rows join a model.
 *
 * @param forget the share of the earlier rows' weight that is dropped first
 * @param relearn whether what the model learnt is learnt again, or kept
 * @param keepHistory whether a model with time keeps all its old cells
 */
public record Update(double forget, boolean relearn, boolean keepHistory) {
  public static final Option<Double> FORGET =
      Option.of(
              "forget",
              "SHARE",
              OptionType.number("from 0 up to, but without, 1", share -> share >= 0 && share < 1))
          .orElse("0")
          .help("The share of the earlier rows' weight to drop at each update.");

  public static final Option<Boolean> RELEARN =
      Option.flag("relearn").help("Learn the hyperparameters again. Otherwise they are kept.");

  public static final Option<Boolean> KEEP_HISTORY =
      Option.flag("keep-history")
          .help(
              "With time, keep every old cell, and let the model grow. Otherwise the oldest make"
                  + " room.");

  public static Update of(Options options) {
    return new Update(options.get(FORGET), options.get(RELEARN), options.get(KEEP_HISTORY));
  }

  /**
   * A model of its earlier rows and these. The earlier rows are not read.
   *
   * @param input where the new rows come from, if that is known
   */
  public FittedModel apply(
      FittedModel model, BoundTable rows, @Nullable String input, Progress progress) {
    Settings settings =
        relearn
            ? model.settings()
            : model.settings().with(Learning.holding(model.summary().hyperparameters()));
    rows.survey(progress);
    Units.warnIfFar(model, rows, progress);
    BoundTable kept = new Blender(rows, settings, progress).screen();
    Design design = after(kept);
    Fit<?> fit =
        Conditioner.update(
            model.fit(),
            FitTask.of(kept.with(design), settings, progress),
            new Retention(1 - forget, keepHistory));
    fit.summary().optimum().report(progress);
    return model.with(fit).with(design).with(model.provenance().updated(input));
  }

  /** The design once it has seen the times, and the zones, of some more rows. */
  private static Design after(BoundTable rows) {
    Timeline timeline = rows.design().timeline();
    TimeParts parts = rows.design().parts();
    if (timeline == null) {
      return rows.design();
    }
    return Failures.unwrapping(
        () ->
            rows.design()
                .with(
                    timeline.after(rows.table(), rows.reader()),
                    parts == null || parts.zones().equals(Zones.NONE)
                        ? parts
                        : new TimeParts(
                            parts.cycles(),
                            parts.zones().plus(timeline.zones(rows.table(), rows.reader())))));
  }

  /** Whether any row of a table has all that the model needs. A cloudy swath may have none. */
  public static boolean hasObservations(BoundTable table) {
    Rows rows = table.observations(true);
    Column complete =
        rows.inputs().stream()
            .map(
                input ->
                    input
                        .isUsable()
                        .or(
                            table.reading().skipInvalid()
                                ? lit(false)
                                : not(input.values().isNaN())))
            .reduce(Column::and)
            .orElseThrow();
    return Failures.unwrapping(() -> !rows.table().filter(complete).isEmpty());
  }
}
