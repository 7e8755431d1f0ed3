package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;

import dev.whittle.BadInputException;
import dev.whittle.distributed.Input;
import dev.whittle.io.table.Tables;
import dev.whittle.space.time.Period;
import dev.whittle.space.time.TimedBasis;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The times of a model's observations.
 *
 * @param dated whether they are dates, which count in days since 1970, or plain numbers
 * @param period that of the first fit
 * @param bounded whether observations must lie near the period, as a basis or steps in time need
 * @param seen that of every observation so far, unless an earlier release did not keep it
 */
public record Timeline(boolean dated, Period period, boolean bounded, @Nullable Period seen) {
  /** The steps in time of a finite space at full resolution, unless the data have their own. */
  public static final int USUAL_STEPS = 49;

  /**
   * The data's own steps are taken up to this many, or as many as make the next number of nodes.
   */
  private static final int OWN_STEPS = 97;

  private static final int OWN_NODES = 300_000;

  static final double SECONDS_PER_DAY = 86_400;

  /** The round steps between dates, in seconds. Longer ones are round numbers of years. */
  private static final double[] CLOCK_STEPS =
      DoubleStream.concat(
              DoubleStream.of(1, 10, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200),
              DoubleStream.of(1, 2, 4, 7, 14, 28, 91, 182).map(days -> days * SECONDS_PER_DAY))
          .toArray();

  /** Looks at the time column, in one pass. */
  public static Timeline find(Dataset<Row> table, ColumnReader reader, boolean bounded) {
    StructField field = reader.require(Role.TIME);
    boolean dated = TimeColumn.holdsDates(table, field);
    Row range = usable(table, times(reader, field, dated)).agg(min("t"), max("t")).first();
    if (range.isNullAt(0)) {
      throw new BadInputException(
          "The column '%s' holds no usable time. Give --time another.", field.name());
    }
    Period period = new Period(range.getDouble(0), range.getDouble(1));
    return new Timeline(dated, period, bounded, period);
  }

  private static Column times(ColumnReader reader, StructField field, boolean dated) {
    return TimeColumn.numbers(reader, field, dated).divide(dated ? SECONDS_PER_DAY : 1);
  }

  /** The usable times of a table, in a column called t. */
  private static Dataset<Row> usable(Dataset<Row> table, Column times) {
    return table.select(times.as("t")).filter(col("t").between(-1e19, 1e19));
  }

  /** Each row's time. */
  public Column times(ColumnReader reader) {
    return times(reader, field(reader), dated);
  }

  /** The different times of a table, rising, but at most so many. */
  public List<Double> distinct(Dataset<Row> table, ColumnReader reader, int most) {
    return usable(table, times(reader))
        .distinct()
        .orderBy("t")
        .as(Encoders.DOUBLE())
        .takeAsList(most);
  }

  /**
   * The fewest even steps that meet every time in a table, if a space of so many nodes can afford
   * them.
   */
  public OptionalInt ownSteps(Dataset<Row> table, ColumnReader reader, int nodes) {
    int most = Math.max(OWN_STEPS, OWN_NODES / nodes);
    List<Double> times = distinct(table, reader, most + 1);
    return IntStream.rangeClosed(Math.max(2, times.size()), most)
        .filter(
            steps ->
                times.stream()
                    .allMatch(
                        t ->
                            Math.abs(
                                    Math.IEEEremainder(
                                        (t - period.start()) / period.length() * (steps - 1), 1))
                                < 1e-3))
        .findFirst();
  }

  /** The timeline once it has seen some more rows. */
  public Timeline after(Dataset<Row> table, ColumnReader reader) {
    Period allowed = bounded ? TimedBasis.reach(period) : new Period(-1e19, 1e19);
    Row range =
        usable(table, times(reader))
            .filter(col("t").between(allowed.start(), allowed.end()))
            .agg(min("t"), max("t"))
            .first();
    return seen == null || range.isNullAt(0)
        ? this
        : new Timeline(
            dated,
            period,
            bounded,
            new Period(
                Math.min(seen.start(), range.getDouble(0)),
                Math.max(seen.end(), range.getDouble(1))));
  }

  /** The same for a model that serves any time. */
  public Timeline unbounded() {
    return new Timeline(dated, period, false, seen);
  }

  /** The zones that a table's times state. */
  public Zones zones(Dataset<Row> table, ColumnReader reader) {
    return dated ? Zones.find(table, reader, field(reader), times(reader)) : Zones.NONE;
  }

  /** The column of times. */
  public static StructField field(ColumnReader reader) {
    return reader
        .find(Role.TIME)
        .or(() -> Tables.find(reader.schema(), Role.TIME.key()))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The model has time, so every row needs one. Name a column with --time, or give"
                        + " --times."));
  }

  /** Each row's time. A bounded model takes observations only a little beyond its period. */
  public Input input(ColumnReader reader, boolean observed) {
    String name = field(reader).name();
    Period reach = TimedBasis.reach(period);
    String remedy =
        String.format(
            "%sis outside the times at which this model can take observations, %s to %s. One that"
                + " is fitted with the default options takes any",
            dated ? "(days since 1970) " : "", show(reach.start()), show(reach.end()));
    return TimeColumn.input(reader, field(reader), dated)
        .over(
            dated ? SECONDS_PER_DAY : 1,
            bounded && observed
                ? new Input.Range(name, reach.start(), reach.end(), remedy)
                : Input.Range.any(name));
  }

  /** At most so many times within those that have been seen, at round and even steps. */
  public TimeAxis roundTimes(int most) {
    Period span = Objects.requireNonNullElse(seen, period);
    double unit = dated ? SECONDS_PER_DAY : 1;
    double start = dated ? Math.rint(span.start() * unit) : span.start();
    double end = dated ? Math.rint(span.end() * unit) : span.end();
    DoubleStream ofClock = dated ? DoubleStream.of(CLOCK_STEPS) : DoubleStream.empty();
    double year = dated ? 365.25 * unit : 1;
    double decade = year * Math.pow(10, Math.floor(Math.log10((end - start) / year / most)));
    double[] times =
        DoubleStream.concat(ofClock, DoubleStream.of(1, 2, 5, 10, 20).map(k -> k * decade))
            .filter(step -> (end - start) / step < most)
            .mapToObj(step -> multiples(start, end, step).toArray())
            .findFirst()
            .orElse(new double[0]);
    return new TimeAxis(times.length == 0 ? new double[] {end} : times, dated);
  }

  private static DoubleStream multiples(double start, double end, double step) {
    return LongStream.rangeClosed((long) Math.ceil(start / step), (long) Math.floor(end / step))
        .mapToDouble(
            k ->
                BigDecimal.valueOf(step)
                    .round(MathContext.DECIMAL64)
                    .multiply(BigDecimal.valueOf(k))
                    .doubleValue());
  }

  /** A time as users write it. */
  public String show(double time) {
    return dated
        ? Instant.ofEpochSecond(Math.round(time * SECONDS_PER_DAY)).toString()
        : Double.toString(time);
  }
}
