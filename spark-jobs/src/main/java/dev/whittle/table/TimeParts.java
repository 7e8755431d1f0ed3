package dev.whittle.table;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.distributed.Input;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.table.Tables;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * That a model is a sum of parts over time or replicates, and what its rows need for that.
 *
 * @param cycles their periods, rising
 */
public record TimeParts(List<Double> cycles, Zones zones) {
  /** The replicate of targets that name none: a new draw. */
  private static final double NEW = -1e18;

  private static final Pattern PLAIN = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.0+|\\.\\d*[1-9])?");

  /**
   * The three coordinates of each row's {@link Moment}.
   *
   * @param timeline null if there are only replicates
   * @param observed whether the rows are to be fitted
   */
  public List<Input> moment(ColumnReader reader, @Nullable Timeline timeline, boolean observed) {
    Input zero = new Input(lit(0.0), Input.Range.any(Role.TIME.key()));
    Input time = timeline == null ? zero : timeline.input(reader, observed);
    Input clock =
        timeline == null
            ? zero
            : new Input(zones.local(reader, Timeline.field(reader), time.values()), time.range());
    return List.of(run(reader, observed), time, clock);
  }

  private static Input run(ColumnReader reader, boolean observed) {
    Column run;
    if (!reader.expects(Role.REPLICATES)) {
      run = lit(0.0);
    } else if (!observed && reader.find(Role.REPLICATES).isEmpty()) {
      run = lit(NEW);
    } else {
      StructField field = reader.require(Role.REPLICATES);
      run =
          Tables.isTemporal(field)
              ? TimeColumn.numbers(reader, field, true)
              : reader.parsed(field, TimeParts::level);
    }
    return new Input(run, Input.Range.any(Role.REPLICATES.key()));
  }

  /**
   * A level's number. A date, or a number that is written plainly, is its own, so that it is the
   * same in any type of column.
   */
  static double level(Cells cells, @Nullable String cell) {
    if (cell == null || Cells.isMissing(cell)) {
      return Double.NaN;
    }
    String text = cell.strip();
    if (PLAIN.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    try {
      return cells.isDate(text) ? cells.time(text) : hashed(text);
    } catch (NumberFormatException noDate) {
      return hashed(text);
    }
  }

  /** One of 2⁵² whole numbers above any that is written plainly. */
  private static double hashed(String text) {
    UUID digest = UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    return (double) ((1L << 52) | (digest.getLeastSignificantBits() & ((1L << 52) - 1)));
  }
}
