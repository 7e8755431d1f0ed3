package dev.whittle.design;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.inline;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import dev.whittle.BadInputException;
import dev.whittle.domain.Domain;
import dev.whittle.io.table.Tables;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Tables with a whole vector in each row. A solver sees a row for each component, along its
 * bearing, and each result comes back in a column for each.
 */
public final class Components {
  private static final String VALUE = "whittle_component";

  /** The column of the bearing that a row is given. */
  public static final String BEARING = "whittle_bearing";

  private Components() {}

  /** A row for each component, if the value names several columns. */
  static Optional<Stacked> stack(Dataset<Row> table, List<Domain.Axis> axes, ColumnReader reader) {
    List<String> names = reader.names(Role.VALUE);
    if (axes.isEmpty() || names.size() < 2) {
      return Optional.empty();
    }
    if (names.size() != axes.size()
        || reader.expects(Role.OFFSET)
        || reader.expects(Role.BEARING)) {
      throw new BadInputException(
          "--value %s must name %d components, and takes neither --offset nor --bearing.",
          String.join(",", names), axes.size());
    }
    Column[] parts = new Column[names.size()];
    for (int k = 0; k < parts.length; k++) {
      Column values =
          reader.measure(
              Role.VALUE, Tables.require(table.schema(), names.get(k), Role.VALUE.flag()));
      parts[k] = struct(values.as(VALUE), lit(axes.get(k).bearing()).as(BEARING));
    }
    return Optional.of(
        new Stacked(
            table.select(col("*"), inline(array(parts))),
            reader.reading().converted().with(Role.VALUE, VALUE).with(Role.BEARING, BEARING)));
  }

  /** The columns that a model remembers: the user's own, in place of those that were stacked. */
  public static Map<Role, String> unstacked(Map<Role, String> found, ReadOptions reading) {
    Map<Role, String> columns = new HashMap<>(found);
    if (columns.remove(Role.BEARING, BEARING)) {
      columns.put(Role.VALUE, reading.columns().get(Role.VALUE));
    }
    return Map.copyOf(columns);
  }

  /** The components to give at some targets, under a model that remembers these columns. */
  static List<Domain.Axis> wanted(
      List<Domain.Axis> axes, Map<Role, String> remembered, ColumnReader targets) {
    if (axes.isEmpty() || targets.reading().columns().containsKey(Role.BEARING)) {
      return List.of();
    }
    List<String> names = ColumnReader.split(remembered.getOrDefault(Role.VALUE, ""));
    if (names.size() != axes.size()) {
      return targets.find(Role.BEARING).isPresent() ? List.of() : axes;
    }
    return IntStream.range(0, axes.size())
        .mapToObj(k -> new Domain.Axis(suffix(names.get(k)), axes.get(k).bearing()))
        .toList();
  }

  private static String suffix(String column) {
    return column.replaceAll("\\W", "_").toLowerCase(Locale.ROOT);
  }
}
