package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.timestamp_micros;

import dev.whittle.BadInputException;
import dev.whittle.io.csv.Cells;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * The times at which targets are repeated, in rising order.
 *
 * @param dates whether the values are seconds since 1970, and not plain numbers
 */
public record TimeAxis(double[] values, boolean dates) {
  /** The column that {@link #repeat} adds. */
  public static final String COLUMN = "time";

  private static final int MOST = 100_000;
  private static final Pattern STEP = Pattern.compile("(\\d{1,6}) *(s|min|h|d|w|mo|y)");
  private static final Cells CELLS =
      Cells.of(DataTypes.createStructField(COLUMN, DataTypes.StringType, true));

  /** Reads {@code START/END/STEP}, in which END is included, or a list with commas. */
  public static TimeAxis parse(String text) {
    String[] range = text.strip().split(" */ *", -1);
    String[] given = range.length == 3 ? Arrays.copyOf(range, 2) : text.strip().split(" *, *", -1);
    try {
      boolean dates = CELLS.isDate(given[0]);
      double[] values = Arrays.stream(given).mapToDouble(CELLS::time).toArray();
      if (Arrays.stream(given)
          .anyMatch(cell -> Cells.isMissing(cell) || CELLS.isDate(cell) != dates)) {
        throw refusal(text, "must give only dates, or only numbers");
      }
      if (range.length == 3) {
        double end = values[1];
        IntToDoubleFunction steps =
            dates ? dateSteps(values[0], range[2]) : steps(values[0], range[2]);
        values =
            IntStream.rangeClosed(0, MOST).mapToDouble(steps).takeWhile(t -> t <= end).toArray();
      }
      return checked(text, values, dates);
    } catch (NumberFormatException | DateTimeException | ArithmeticException e) {
      throw refusal(text, "cannot be read").because(e);
    }
  }

  private static TimeAxis checked(String text, double[] values, boolean dates) {
    if (values.length == 0
        || IntStream.range(1, values.length).anyMatch(i -> values[i] <= values[i - 1])) {
      throw refusal(text, "does not rise");
    }
    if (values.length > MOST) {
      throw refusal(text, "gives more than 100,000 times");
    }
    return new TimeAxis(values, dates);
  }

  /** In decimal arithmetic, so that steps of 0.1 reach 0.3. */
  private static IntToDoubleFunction steps(double start, String step) {
    BigDecimal size = new BigDecimal(step, MathContext.DECIMAL64);
    return k ->
        size.multiply(BigDecimal.valueOf(k))
            .add(BigDecimal.valueOf(start), MathContext.DECIMAL128)
            .doubleValue();
  }

  /** Each from the start, so that months from 31 January come back to the 31st. */
  private static IntToDoubleFunction dateSteps(double start, String step) {
    TemporalAmount size = amount(step.toLowerCase(Locale.ROOT));
    return k -> {
      TemporalAmount span =
          size instanceof Period period
              ? period.multipliedBy(k)
              : Duration.from(size).multipliedBy(k);
      Instant time = instant(start).atOffset(ZoneOffset.UTC).plus(span).toInstant();
      return time.getEpochSecond() + time.getNano() / 1e9;
    };
  }

  private static TemporalAmount amount(String step) {
    Matcher brief = STEP.matcher(step);
    if (!brief.matches()) {
      return step.contains("t") ? Duration.parse(step) : Period.parse(step);
    }
    int count = Integer.parseInt(brief.group(1));
    return switch (brief.group(2)) {
      case "s" -> Duration.ofSeconds(count);
      case "min" -> Duration.ofMinutes(count);
      case "h" -> Duration.ofHours(count);
      case "d" -> Period.ofDays(count);
      case "w" -> Period.ofWeeks(count);
      case "mo" -> Period.ofMonths(count);
      default -> Period.ofYears(count);
    };
  }

  private static BadInputException refusal(String text, String problem) {
    return new BadInputException(
        "--times '%s' %s. Write START/END/STEP, such as 2024-01-01/2024-01-31/6h (or s, min, d, w,"
            + " mo, y) or 0/10/0.5, or a list with commas.",
        text, problem);
  }

  private static Instant instant(double seconds) {
    return Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS);
  }

  /** Seconds since 1970 as timestamps, to the nearest microsecond. */
  public static Column timestamps(Column seconds) {
    return timestamp_micros(round(seconds.multiply(1e6)).cast(DataTypes.LongType));
  }

  public int count() {
    return values.length;
  }

  /** The values as dates. */
  public List<Instant> instants() {
    return Arrays.stream(values).mapToObj(TimeAxis::instant).toList();
  }

  /** The values as users write them. */
  public List<String> labels() {
    return dates
        ? instants().stream().map(Instant::toString).toList()
        : Arrays.stream(values)
            .mapToObj(time -> BigDecimal.valueOf(time).stripTrailingZeros().toPlainString())
            .toList();
  }

  /** Whether a row of a table that {@link #repeat} made is at the time of some index. */
  public Column isAt(int index) {
    return col(COLUMN).equalTo(dates ? timestamps(lit(values[index])) : lit(values[index]));
  }

  /** The index of the value that is nearest to a time. */
  public int index(double time) {
    return GridAxes.nearest(values, time);
  }

  /** Each row of a table at each time. */
  public Dataset<Row> repeat(Dataset<Row> table) {
    Dataset<Row> repeated = table.withColumn(COLUMN, explode(lit(values)));
    return dates ? repeated.withColumn(COLUMN, timestamps(col(COLUMN))) : repeated;
  }
}
