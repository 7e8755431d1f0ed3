package dev.whittle.table;

import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A column of dates, or of plain numbers, as text or typed. */
public final class TimeColumn {
  private TimeColumn() {}

  /** Whether a column holds dates. For text, its first value decides. */
  public static boolean holdsDates(Dataset<Row> table, StructField field) {
    if (!(field.dataType() instanceof StringType)) {
      return Tables.isTemporal(field);
    }
    Cells cells = Cells.of(field);
    UDF1<@Nullable String, Boolean> present = text -> !Cells.isMissing(text);
    Column column = Tables.column(field.name());
    return table
        .select(column)
        .filter(udf(present, DataTypes.BooleanType).apply(column))
        .takeAsList(1)
        .stream()
        .anyMatch(row -> cells.isDate(row.getString(0)));
  }

  /** Dates as seconds since 1970, or plain numbers as they are. The other kind is refused. */
  public static Column numbers(ColumnReader reader, StructField field, boolean dates) {
    return input(reader, field, dates).values();
  }

  /** The same as an input. */
  static Input input(ColumnReader reader, StructField field, boolean dates) {
    Input.Range any = Input.Range.any(field.name());
    if (field.dataType() instanceof StringType) {
      return reader.input(field, (cells, text) -> parse(cells, text, dates), any);
    }
    if (dates != Tables.isTemporal(field)) {
      throw new BadInputException(
          "The model's times are %s, but the column '%s' holds %s.",
          dates ? "dates" : "plain numbers", field.name(), field.dataType().simpleString());
    }
    return dates
        ? new Input(Tables.instants(field).cast(DataTypes.DoubleType), any)
        : reader.input(field, any);
  }

  private static double parse(Cells cells, @Nullable String text, boolean dates) {
    double time = cells.time(text);
    if (text != null && !Double.isNaN(time) && cells.isDate(text) != dates) {
      throw new NumberFormatException(
          "'" + text + "' is not a " + (dates ? "date" : "number") + " like the other times");
    }
    return time;
  }
}
