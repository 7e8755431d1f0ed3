package dev.whittle.table;

import dev.whittle.catalog.RowOptions;
import dev.whittle.option.Options;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How one job reads its table.
 *
 * @param columns the columns that the user named for this job
 * @param fills numbers that stand for a missing value
 * @param skipInvalid whether an impossible row is left out, or stops the job
 */
public record ReadOptions(Map<Role, String> columns, List<Double> fills, boolean skipInvalid) {
  /** Remembered or usual names, and no leniency. */
  public static final ReadOptions DEFAULT = new ReadOptions(Map.of(), List.of(), false);

  /** What some options say of reading a table. */
  public static ReadOptions of(Options options) {
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      options.find(role.option()).ifPresent(name -> columns.put(role, name));
    }
    return new ReadOptions(
        Map.copyOf(columns), options.get(RowOptions.FILL), options.get(RowOptions.SKIP_INVALID));
  }

  /** A copy that names one more column. */
  public ReadOptions with(Role role, String column) {
    Map<Role, String> named = new HashMap<>(columns);
    named.put(role, column);
    return new ReadOptions(Map.copyOf(named), fills, skipInvalid);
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
