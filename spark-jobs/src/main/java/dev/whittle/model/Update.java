package dev.whittle.model;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Rows;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Failures;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
    Summary before = model.summary();
    Hyperparameters values = before.hyperparameters();
    Map<Parameter, Double> given =
        relearn
            ? model.settings().given()
            : values.parameters().stream().collect(Collectors.toMap(p -> p, values::get));
    Design design = model.design();
    design.surveyObservations(table, model.domain(), reading, progress);
    Solver.Request request =
        new Solver.Request(
            given,
            design.terms(),
            progress,
            Optional.of(new Solver.Earlier(model.solution(), 1 - forget)));
    Solution solution =
        model.solver().fit(design.observations(table, model.domain(), reading, true), request);
    solution.summary().optimum().report(progress);
    int updates = Integer.parseInt(model.provenance().entries().getOrDefault("updates", "0"));
    return new FittedModel(
            model.domain(), model.settings(), design, model.solver(), solution, model.provenance())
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
                        .values()
                        .between(input.range().min(), input.range().max())
                        .or(reading.skipInvalid() ? lit(false) : not(input.values().isNaN())))
            .reduce(Column::and)
            .orElseThrow();
    return Failures.unwrapping(() -> !rows.table().filter(complete).isEmpty());
  }
}
