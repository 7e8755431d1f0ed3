package dev.whittle.distributed;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.rint;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A number that is read from each row. Null and NaN are missing, and infinity is unreadable.
 *
 * @param stored whether the values are just the floating-point column that the range names
 * @param fromText gives the same number from a row of text without Spark; null if only Spark can
 */
public record Input(
    Column values, Range range, boolean stored, @Nullable ToDoubleFunction<Row> fromText) {
  /** A number that Spark computes from the row. */
  public Input(Column values, Range range) {
    this(values, range, false, null);
  }

  /** The same number in every row. */
  public static Input constant(double value, Range range) {
    return new Input(lit(value), range, false, row -> value);
  }

  /** This number over another, in a range of its own. */
  public Input over(double divisor, Range other) {
    ToDoubleFunction<Row> whole = fromText;
    return new Input(
        values.divide(divisor),
        other,
        false,
        whole == null ? null : row -> whole.applyAsDouble(row) / divisor);
  }

  /** Whether a row's number is in range. Spark sorts NaN above every number, so it is not. */
  public Column isUsable() {
    Column within = values.between(range.min(), range.max());
    return range.whole() ? within.and(values.equalTo(rint(values))) : within;
  }

  /** Larger numbers are fill values, whose squares would swamp every sum. */
  private static final double HUGE = 1e19;

  /**
   * The possible values of a column.
   *
   * @param remedy what a message says after quoting a value outside the range
   */
  public record Range(String column, double min, double max, boolean whole, String remedy)
      implements Serializable {
    /** Any number between two. */
    public Range(String column, double min, double max, String remedy) {
      this(column, min, max, false, remedy);
    }

    /** Whole numbers from zero. */
    public static Range counts(String column, String remedy) {
      return new Range(column, 0, 1e15, true, remedy);
    }

    /** Any number that could be a measurement. */
    public static Range any(String column) {
      return new Range(
          column, -HUGE, HUGE, "is too large to be data. If it is a fill value, give it to --fill");
    }

    /** Any such number above zero. */
    public static Range positive(String column, String why) {
      return new Range(column, 1 / HUGE, HUGE, "is not a usable positive number, " + why);
    }

    public boolean holds(double value) {
      return value >= min && value <= max && (!whole || value == Math.rint(value));
    }
  }
}
