package dev.whittle.model;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.io.Failures;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * How new rows join a model.
 *
 * @param forget the share of the earlier rows' weight that is dropped first
 * @param relearn whether what the model learnt is learnt again, or kept
 */
public record Update(double forget, boolean relearn) {
  /** Checks the share. */
  public Update {
    if (!(forget >= 0 && forget < 1)) {
      throw new BadInputException("--forget must be from 0 up to, but without, 1, not %s.", forget);
    }
  }

  /** A model of its earlier rows and these. The earlier rows are not read. */
  public FittedModel apply(
      FittedModel model, Dataset<Row> table, Reading reading, Progress progress) {
    Hyperparameters values = model.summary().hyperparameters();
    Settings settings =
        relearn ? model.settings() : model.settings().with(Learning.holding(values));
    Design design = model.design();
    design.surveyObservations(table, model.domain(), reading, progress);
    Fit<?> fit =
        model
            .fit()
            .plus(design.task(table, model.domain(), reading, settings, progress), 1 - forget);
    fit.summary().optimum().report(progress);
    int updates = Integer.parseInt(model.provenance().entries().getOrDefault("updates", "0"));
    return model
        .with(fit)
        .noting("updates", Integer.toString(updates + 1))
        .noting("updated", Provenance.time());
  }

  /** Whether any row of a table has all that the model needs. A cloudy swath may have none. */
  public static boolean hasObservations(FittedModel model, Dataset<Row> table, Reading reading) {
    Rows rows = model.design().observations(table, model.domain(), reading, true);
    Column complete =
        rows.inputs().stream()
            .map(
                input ->
                    input
                        .isUsable()
                        .or(reading.skipInvalid() ? lit(false) : not(input.values().isNaN())))
            .reduce(Column::and)
            .orElseThrow();
    return Failures.unwrapping(() -> !rows.table().filter(complete).isEmpty());
  }
}
