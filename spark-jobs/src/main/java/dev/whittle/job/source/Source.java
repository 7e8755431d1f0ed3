package dev.whittle.job.source;

import dev.whittle.catalog.RowOptions;
import dev.whittle.io.table.Tables;
import dev.whittle.model.Provenance;
import dev.whittle.option.Option;
import dev.whittle.option.Options;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A table, with the options that say how to read it.
 *
 * @param name the path that the user gave
 */
public record Source(String name, Dataset<Row> table, Options options) {
  Source with(Dataset<Row> other) {
    return new Source(name, other, options);
  }

  <T> Source with(Option<T> option, @Nullable T value) {
    return new Source(name, table, options.with(option, value));
  }

  boolean has(String column) {
    return Tables.find(table.schema(), column).isPresent();
  }

  /** Whether its {@code --where} holds some text, in any letter case. */
  boolean filtersOn(String text) {
    return options
        .find(RowOptions.WHERE)
        .filter(where -> where.toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT)))
        .isPresent();
  }

  /** The same source with other numbers in a column, and a note of what was done to them. */
  Source corrected(StructField field, Column values, String note) {
    return with(
        table.withColumn(
            field.name(),
            values.as(
                field.name(),
                new MetadataBuilder()
                    .withMetadata(field.metadata())
                    .putString(Provenance.Source.CORRECTIONS, note)
                    .build())));
  }
}
