package dev.whittle.table;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.catalog.Assignment;
import dev.whittle.catalog.RowOptions;
import dev.whittle.io.table.Tables;
import dev.whittle.option.Options;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Applies {@code --set} and {@code --where}. */
public final class RowFilter {
  private RowFilter() {}

  /** The rows that meet the condition, with the constant columns. */
  public static Dataset<Row> apply(Dataset<Row> table, Options options) {
    Dataset<Row> completed = withConstants(table, options);
    return options
        .find(RowOptions.WHERE)
        .map(where -> Tables.where(completed, where))
        .orElse(completed);
  }

  /** Every row, with the constant columns. */
  public static Dataset<Row> withConstants(Dataset<Row> table, Options options) {
    Dataset<Row> completed = table;
    for (Assignment constant : options.get(RowOptions.SET)) {
      completed = completed.withColumn(constant.name(), lit(constant.value()));
    }
    return completed;
  }
}
