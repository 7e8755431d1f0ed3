package dev.whittle.model;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.design.BoundTable;
import dev.whittle.design.Components;
import dev.whittle.design.RowInputs;
import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.DriverTargets;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Targets;
import dev.whittle.domain.Domain;
import dev.whittle.domain.SiteColumns;
import dev.whittle.fit.Beliefs;
import dev.whittle.table.Labels;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;

/**
 * Targets with a model's results in new columns. Nothing is computed until the table is used.
 *
 * @param rows the targets' own columns, and then the new ones
 * @param targets counts the rows that got no result, as the table is used
 */
public record Predictions(BoundTable rows, List<ResultColumn> added, Targets targets) {

  /**
   * Adds a readout's results to targets. A vector field is read along each component's bearing in
   * turn.
   */
  public static Predictions of(FittedModel model, Readout readout, BoundTable targets) {
    List<ResultColumn> columns = readout.columns(model.domain(), model.design());
    List<Domain.Axis> axes = targets.axes();
    if (axes.isEmpty()) {
      return append(model, readout, columns, targets, List.of());
    }
    Dataset<Row> table = targets.table();
    Predictions last = null;
    for (Domain.Axis axis : axes) {
      BoundTable turned =
          targets
              .with(table.withColumn(Components.BEARING, lit(axis.bearing())))
              .with(Role.BEARING, Components.BEARING);
      last = append(model, readout, ResultColumn.along(List.of(axis), columns), turned, List.of());
      table = last.table().drop(Components.BEARING);
    }
    return new Predictions(
        targets.with(table),
        ResultColumn.along(axes, columns),
        Objects.requireNonNull(last).targets);
  }

  /**
   * The same for scalar rows and a readout that needs one more number of each: see {@link
   * Beliefs.Shape#extra}.
   */
  public static Predictions of(
      FittedModel model, Readout readout, BoundTable targets, Input extra) {
    return append(
        model, readout, readout.columns(model.domain(), model.design()), targets, List.of(extra));
  }

  public Dataset<Row> table() {
    return rows.table();
  }

  /**
   * Rows of text with a readout's results appended, computed here and without Spark. There are none
   * if a number needs Spark to be read, or if some row has a fault or a doubt to report.
   */
  public static Optional<List<Row>> ofText(
      FittedModel model,
      Readout readout,
      RowInputs inputs,
      List<Row> rows,
      Supplier<SparkSession> spark) {
    Plan plan =
        Plan.of(
            model,
            readout,
            readout.columns(model.domain(), model.design()),
            inputs,
            List.of(),
            spark);
    return DriverTargets.append(
        rows, plan.numbers.inputs(), plan.numbers.layout(), plan.packing, plan.function);
  }

  /** What is read from each target, what is computed from that, and how it becomes columns. */
  private record Plan(RowInputs.Numbers numbers, BlockFunction function, Packing packing) {
    static Plan of(
        FittedModel model,
        Readout readout,
        List<ResultColumn> columns,
        RowInputs inputs,
        List<Input> extras,
        Supplier<SparkSession> spark) {
      List<Input> errors =
          inputs.errors(model.summary().typicalSquaredError(), readout.isOfObservations());
      RowInputs.Numbers numbers =
          inputs.ofTargets(Stream.concat(errors.stream(), extras.stream()).toList());
      Labels labels = model.design().labels();
      List<ResultColumn.Quantity> quantities =
          columns.stream().map(ResultColumn::quantity).toList();
      Packing packing =
          new Packing(
              columns.stream().map(ResultColumn::field).toList(),
              columns.size(),
              (results, i, k) ->
                  quantities.get(k) == ResultColumn.Quantity.CLASS
                      ? labels.cell((int) results.get(i, k))
                      : results.get(i, k),
              Reliability.doubt(model, quantities));
      Beliefs.Shape shape =
          Beliefs.Shape.of(model.design(), model.settings(), numbers.layout())
              .with(model.adjustment().orElse(null));
      return new Plan(numbers, readout.function(model, spark, shape), packing);
    }
  }

  private static Predictions append(
      FittedModel model,
      Readout readout,
      List<ResultColumn> columns,
      BoundTable bound,
      List<Input> extras) {
    Plan plan = Plan.of(model, readout, columns, bound.inputs(), extras, bound::spark);
    Targets targets = new Targets(plan.numbers.of(bound.table()));
    Dataset<Row> table =
        model
            .fit()
            .fields()
            .get(0)
            .regions()
            .map(regions -> targets.append(plan.packing, plan.function, regions))
            .orElseGet(() -> targets.append(plan.packing, plan.function));
    // Mapping drops the metadata, which marks the ids that Whittle made.
    for (StructField field : bound.table().schema().fields()) {
      if (SiteColumns.isOwn(field)) {
        table = table.withMetadata(field.name(), field.metadata());
      }
    }
    return new Predictions(bound.with(table), columns, targets);
  }
}
