package dev.whittle.model;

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
public record Reading(Map<Role, String> columns, List<Double> fills, boolean skipInvalid) {
  /** Remembered or usual names, and no leniency. */
  public static final Reading DEFAULT = new Reading(Map.of(), List.of(), false);

  /** A copy that names one more column. */
  public Reading with(Role role, String column) {
    Map<Role, String> named = new HashMap<>(columns);
    named.put(role, column);
    return new Reading(Map.copyOf(named), fills, skipInvalid);
  }

  /** A copy for the table of a {@link Grid}. */
  public Reading onGrid() {
    return with(Role.LON, "lon").with(Role.LAT, "lat");
  }

  /** A copy for a table that a {@link TimeAxis} made, if the model has time. */
  public Reading alongTimes(Design design) {
    return design.columns().containsKey(Role.TIME) ? with(Role.TIME, TimeAxis.COLUMN) : this;
  }

  /** A copy that follows a column to its new name, if this job or the model uses it. */
  public Reading following(Design design, String column, String renamed) {
    Reading followed = this;
    for (Role role : Role.values()) {
      if (column.equalsIgnoreCase(columns.getOrDefault(role, design.columns().get(role)))) {
        followed = followed.with(role, renamed);
      }
    }
    return followed;
  }
}
