package dev.whittle.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.io.Failures;
import dev.whittle.io.csv.Cells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The offsets from UTC that a model's times stated, so that one which states none gets the right
 * one.
 *
 * @param starts the day, since 1970, from which each offset holds. The first holds before its start
 *     too.
 * @param offsets in days
 * @param mixed whether the rows were in several zones at once
 */
public record Zones(List<Double> starts, List<Double> offsets, boolean mixed)
    implements Serializable {
  /** Times that never state an offset. */
  public static final Zones NONE = new Zones(List.of(), List.of(), false);

  /** One zone changes its offset no more often than once in this many days. */
  private static final double SEASON = 28;

  /** Looks at a column of dates, whose values in days are given. */
  static Zones find(Dataset<Row> table, ColumnReader reader, StructField field, Column days) {
    if (!(field.dataType() instanceof StringType)) {
      return NONE;
    }
    Column stated = stated(reader, field);
    List<Row> firsts =
        table
            .select(days.as("t"), stated.as("offset"))
            .filter(col("t").between(-1e19, 1e19))
            .groupBy(floor(col("t")), col("offset"))
            .agg(min("t"))
            .collectAsList();
    NavigableMap<Double, Double> changes = new TreeMap<>();
    boolean mixed = false;
    for (Row first : firsts) {
      mixed |= changes.put(first.getDouble(2), first.getDouble(1)) != null;
    }
    if (changes.values().stream().allMatch(offset -> offset.isNaN())) {
      return NONE;
    }
    changes.replaceAll((start, offset) -> offset.isNaN() ? 0 : offset);
    return of(changes, mixed);
  }

  private static Zones of(NavigableMap<Double, Double> changes, boolean mixed) {
    List<Double> starts = new ArrayList<>();
    List<Double> offsets = new ArrayList<>();
    changes.forEach(
        (start, offset) -> {
          if (offsets.isEmpty() || !offsets.get(offsets.size() - 1).equals(offset)) {
            starts.add(start);
            offsets.add(offset);
          }
        });
    return mixed
            || IntStream.range(2, starts.size())
                .anyMatch(k -> starts.get(k) - starts.get(k - 1) < SEASON)
        ? new Zones(List.of(), List.of(), true)
        : new Zones(starts, offsets, false);
  }

  /** These, and those of further rows. */
  public Zones plus(Zones other) {
    NavigableMap<Double, Double> changes = new TreeMap<>();
    for (Zones zones : List.of(this, other)) {
      IntStream.range(0, zones.starts.size())
          .forEach(k -> changes.put(zones.starts.get(k), zones.offsets.get(k)));
    }
    return equals(NONE) ? NONE : of(changes, mixed || other.mixed);
  }

  private static Column stated(ColumnReader reader, StructField field) {
    return field.dataType() instanceof StringType
        ? reader.parsed(field, Cells::offset).divide(Timeline.SECONDS_PER_DAY)
        : lit(Double.NaN);
  }

  /** Each row's local time, from its time in days. A model that never saw a zone keeps to UTC. */
  Column local(ColumnReader reader, StructField field, Column days) {
    if (equals(NONE)) {
      return days;
    }
    String name = field.name();
    UDF2<@Nullable Double, @Nullable Double, @Nullable Double> local =
        (time, offset) ->
            time == null || !Double.isFinite(time)
                ? time
                : (Double) (time + (offset == null || offset.isNaN() ? at(time, name) : offset));
    return udf(local, DataTypes.DoubleType).apply(days, stated(reader, field));
  }

  private double at(double time, String column) {
    if (mixed) {
      throw Failures.badCell(
          column,
          "a time has no offset from UTC, but the model's cycles follow several zones; write it as"
              + " in 2024-01-31T17:30+01:00");
    }
    int found = Collections.binarySearch(starts, time);
    return offsets.get(Math.max(0, found >= 0 ? found : -found - 2));
  }
}
