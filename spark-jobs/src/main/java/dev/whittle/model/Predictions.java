package dev.whittle.model;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.distributed.BlockFunction;
import dev.whittle.distributed.Input;
import dev.whittle.distributed.Packing;
import dev.whittle.distributed.Rows;
import dev.whittle.distributed.Targets;
import dev.whittle.domain.Domain;
import dev.whittle.domain.SiteColumns;
import dev.whittle.fit.Beliefs;
import dev.whittle.fit.BoundTable;
import dev.whittle.fit.Components;
import dev.whittle.table.Labels;
import dev.whittle.table.Role;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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

  private static Predictions append(
      FittedModel model,
      Readout readout,
      List<ResultColumn> columns,
      BoundTable bound,
      List<Input> extras) {
    Rows rows =
        bound.targets(
            Stream.concat(
                    bound
                        .errors(model.summary().typicalSquaredError(), readout.isOfObservations())
                        .stream(),
                    extras.stream())
                .toList());
    Targets targets = new Targets(rows);
    Labels labels = model.design().labels();
    List<ResultColumn.Quantity> quantities = columns.stream().map(ResultColumn::quantity).toList();
    Packing packing =
        new Packing(
            columns.stream().map(ResultColumn::field).toList(),
            columns.size(),
            (results, i, k) ->
                quantities.get(k) == ResultColumn.Quantity.CLASS
                    ? labels.cell((int) results.get(i, k))
                    : results.get(i, k),
            Reliability.doubt(model, quantities));
    BlockFunction function =
        readout.function(
            model,
            bound.spark(),
            Beliefs.Shape.of(model.design(), model.settings(), rows.layout())
                .with(model.adjustment().orElse(null)));
    Dataset<Row> table =
        model
            .fit()
            .fields()
            .get(0)
            .regions()
            .map(regions -> targets.append(packing, function, regions))
            .orElseGet(() -> targets.append(packing, function));
    // Mapping drops the metadata, which marks the ids that Whittle made.
    for (StructField field : bound.table().schema().fields()) {
      if (SiteColumns.isOwn(field)) {
        table = table.withMetadata(field.name(), field.metadata());
      }
    }
    return new Predictions(bound.with(table), columns, targets);
  }
}
