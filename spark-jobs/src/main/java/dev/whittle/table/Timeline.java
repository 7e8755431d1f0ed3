package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.table.Tables;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedBasis;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/**
 * The times of a model's observations.
 *
 * @param dated whether they are dates, which count in days since 1970, or plain numbers
 * @param bounded whether rows must lie near the period, as a basis or steps in time need
 */
public record Timeline(boolean dated, Period period, boolean bounded) {
  /** The steps in time of a finite space at full resolution, unless the data have their own. */
  public static final int USUAL_STEPS = 49;

  private static final int MOST_OWN_STEPS = 97;
  private static final double SECONDS_PER_DAY = 86_400;

  /** Looks at the time column, in one pass. */
  public static Timeline find(Dataset<Row> table, ColumnReader reader, boolean bounded) {
    StructField field = reader.require(Role.TIME);
    boolean dated = TimeColumn.holdsDates(table, field);
    Row range =
        table
            .select(times(reader, field, dated).as("t"))
            .filter(col("t").between(-1e19, 1e19))
            .agg(min("t"), max("t"))
            .first();
    if (range.isNullAt(0)) {
      throw new BadInputException(
          "The column '%s' holds no usable time. Give --time another.", field.name());
    }
    return new Timeline(dated, new Period(range.getDouble(0), range.getDouble(1)), bounded);
  }

  private static Column times(ColumnReader reader, StructField field, boolean dated) {
    return TimeColumn.numbers(reader, field, dated).divide(dated ? SECONDS_PER_DAY : 1);
  }

  /** The fewest even steps, up to a limit, that meet every time in a table. */
  public int steps(Dataset<Row> table, ColumnReader reader) {
    List<Double> times =
        table
            .select(times(reader, reader.require(Role.TIME), dated).as("t"))
            .filter(col("t").between(period.start(), period.end()))
            .distinct()
            .as(Encoders.DOUBLE())
            .takeAsList(MOST_OWN_STEPS + 1);
    return IntStream.rangeClosed(Math.max(2, times.size()), MOST_OWN_STEPS)
        .filter(
            steps ->
                times.stream()
                    .allMatch(
                        t ->
                            Math.abs(
                                    Math.IEEEremainder(
                                        (t - period.start()) / period.length() * (steps - 1), 1))
                                < 1e-3))
        .findFirst()
        .orElse(USUAL_STEPS);
  }

  /** Each row's time. A bounded model reaches only a little beyond its period. */
  public Input input(ColumnReader reader) {
    StructField field =
        reader
            .find(Role.TIME)
            .or(() -> Tables.find(reader.schema(), Role.TIME.key()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "The model has time, so every row needs one. Name a column with --time, or"
                            + " give --times."));
    Period reach = TimedBasis.reach(period);
    String remedy =
        String.format(
            "%sis outside the times that this model reaches, %s to %s. On the sphere, --resolution"
                + " full serves any time",
            dated ? "(days since 1970) " : "", show(reach.start()), show(reach.end()));
    return new Input(
        times(reader, field, dated),
        bounded
            ? new Input.Range(field.name(), reach.start(), reach.end(), remedy)
            : Input.Range.any(field.name()));
  }

  /** A time as users write it. */
  String show(double time) {
    return dated
        ? Instant.ofEpochSecond(Math.round(time * SECONDS_PER_DAY)).toString()
        : Double.toString(time);
  }
}
