package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.graph.Ids;
import dev.whittle.io.table.Tables;
import dev.whittle.option.Options;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/**
 * A table with a column for each node of a graph, as sensor archives come.
 *
 * @param sensors those columns
 * @param strangers the ids among them that the graph lacks
 * @param others the columns that are neither those nor named by any option
 */
record WideTable(
    Dataset<Row> table, List<StructField> sensors, long[] strangers, List<String> others) {
  /**
   * The columns of a table that name nodes, if any do. Where ids are integers, so does any other
   * integer.
   */
  static Optional<WideTable> of(
      Dataset<Row> table, Ids nodes, Options options, Map<Role, String> remembered) {
    Set<String> named = ReadOptions.namedColumns(options, remembered);
    List<StructField> free =
        Arrays.stream(table.schema().fields())
            .filter(field -> !named.contains(field.name()))
            .toList();
    Predicate<StructField> known = field -> nodes.indexOf(field.name().strip()) >= 0;
    Predicate<StructField> strange =
        known
            .negate()
            .and(
                field -> nodes.areIntegers() && field.name().strip().matches("0|-?[1-9]\\d{0,17}"));
    return free.stream().noneMatch(known)
        ? Optional.empty()
        : Optional.of(
            new WideTable(
                table,
                free.stream().filter(known.or(strange)).toList(),
                free.stream()
                    .filter(strange)
                    .mapToLong(field -> Long.parseLong(field.name().strip()))
                    .toArray(),
                free.stream().filter(known.or(strange).negate()).map(StructField::name).toList()));
  }

  void warnOfOthers(Progress progress) {
    if (!others.isEmpty()) {
      progress.warn(
          "These columns are not nodes of the graph, and no option names them, so they are not"
              + " used: %s.",
          String.join(", ", others));
    }
  }

  /**
   * A row for each cell of those columns, with its node and its value beside the table's other
   * columns.
   */
  Dataset<Row> rows(String value) {
    Tables.find(table.schema(), value)
        .ifPresent(
            taken -> {
              throw new BadInputException(
                  "The table has a column for each node, and also one called '%s'. Give --value a"
                      + " new name for the nodes' values.",
                  taken.name());
            });
    boolean text = sensors.stream().anyMatch(field -> field.dataType() instanceof StringType);
    Column[] pairs =
        sensors.stream()
            .map(
                field ->
                    struct(
                        lit(field.name().strip()).as("node"),
                        Tables.column(field.name())
                            .cast(text ? DataTypes.StringType : DataTypes.DoubleType)
                            .as("value")))
            .toArray(Column[]::new);
    List<Column> kept =
        Arrays.stream(table.schema().fields())
            .filter(field -> !sensors.contains(field))
            .map(field -> Tables.column(field.name()))
            .toList();
    // A column of whole numbers shows no decimal mark, so the one that shows most speaks for all.
    Metadata conventions =
        sensors.stream()
            .map(StructField::metadata)
            .max(Comparator.comparingInt(metadata -> metadata.json().length()))
            .orElseThrow();
    return table
        .select(
            Stream.concat(kept.stream(), Stream.of(explode(array(pairs)).as("whittle_cell")))
                .toArray(Column[]::new))
        .select(
            Stream.concat(
                    kept.stream(),
                    Stream.of(
                        col("whittle_cell.node").as(Role.NODE.key()),
                        col("whittle_cell.value").as(value, conventions)))
                .toArray(Column[]::new));
  }
}
