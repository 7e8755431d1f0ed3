package dev.whittle.table;

import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.option.Options;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How one job reads its table.
 *
 * @param columns the columns that the user named for this job
 * @param fills numbers that stand for a missing value
 * @param skipInvalid whether an impossible row is left out, or stops the job
 * @param units the unit that the user stated for the values
 * @param wanted the unit to give them in, or null for their own
 */
public record ReadOptions(
    Map<Role, String> columns,
    List<Double> fills,
    boolean skipInvalid,
    @Nullable String units,
    @Nullable String wanted) {
  /** Remembered or usual names, and no leniency. */
  public static final ReadOptions DEFAULT = new ReadOptions(Map.of(), List.of(), false, null, null);

  /** What some options say of reading a table. */
  public static ReadOptions of(Options options) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      options.find(role.option()).ifPresent(name -> columns.put(role, name));
    }
    return new ReadOptions(
        Map.copyOf(columns),
        options.get(RowOptions.FILL),
        options.get(RowOptions.SKIP_INVALID),
        options.orNull(ObservationOptions.UNITS),
        null);
  }

  /** Every column that some options name or a model remembers. The set ignores case. */
  public static Set<String> namedColumns(Options options, Map<Role, String> remembered) {
    Set<String> named = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    named.addAll(of(options).columns.values());
    named.addAll(remembered.values());
    named.addAll(options.get(TrendOptions.COVARIATES));
    named.addAll(options.get(TrendOptions.CATEGORICAL));
    return named;
  }

  /** A copy that names one more column. */
  public ReadOptions with(Role role, String column) {
    Map<Role, String> named = new HashMap<>(columns);
    named.put(role, column);
    return only(Map.copyOf(named));
  }

  /** A copy that names just these columns. */
  public ReadOptions only(Map<Role, String> named) {
    return new ReadOptions(named, fills, skipInvalid, units, wanted);
  }

  /** A copy to which no cell is an error. */
  ReadOptions lenient() {
    return new ReadOptions(columns, fills, true, units, wanted);
  }

  /** A copy that gives the values in some unit. */
  public ReadOptions into(@Nullable String unit) {
    return new ReadOptions(columns, fills, skipInvalid, units, unit);
  }

  /** A copy for values that have been converted already. */
  public ReadOptions converted() {
    return new ReadOptions(columns, fills, skipInvalid, null, null);
  }

  /** A copy for the table of a {@link Grid}. */
  public ReadOptions onGrid() {
    return with(Role.LON, "lon").with(Role.LAT, "lat");
  }

  /**
   * A copy for a table that a {@link TimeAxis} made, if the model that remembers these columns has
   * time.
   */
  public ReadOptions alongTimes(Map<Role, String> remembered) {
    return remembered.containsKey(Role.TIME) ? with(Role.TIME, TimeAxis.COLUMN) : this;
  }

  /** A copy that follows a column to its new name, if this job or the model uses it. */
  public ReadOptions following(Map<Role, String> remembered, String column, String renamed) {
    ReadOptions followed = this;
    for (Role role : Role.values()) {
      if (column.equalsIgnoreCase(columns.getOrDefault(role, remembered.get(role)))) {
        followed = followed.with(role, renamed);
      }
    }
    return followed;
  }
}
