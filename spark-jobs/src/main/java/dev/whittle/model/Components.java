package dev.whittle.model;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.inline;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import dev.whittle.BadInputException;
import dev.whittle.io.Tables;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/**
 * Tables with a whole vector in each row. A solver sees a row for each component, along its
 * bearing, and each result comes back in a column for each.
 */
public final class Components {
  private static final String VALUE = "whittle_component";
  private static final String BEARING = "whittle_bearing";

  private Components() {}

  /** A component's name, and its bearing in degrees. */
  public record Axis(String name, double bearing) {
    StructField field(StructField result) {
      return new StructField(
          result.name() + "_" + name, result.dataType(), true, result.metadata());
    }
  }

  /** A table with one value in each row, and how to read it. */
  record Scalars(Dataset<Row> table, Reading reading) {}

  /** A row for each component, if the value names several columns, and otherwise the table. */
  static Scalars stack(Dataset<Row> table, Domain domain, ColumnReader reader) {
    List<String> names = reader.names(Role.VALUE);
    if (domain.axes().isEmpty() || names.size() < 2) {
      return new Scalars(table, reader.reading());
    }
    if (names.size() != domain.axes().size()
        || reader.expects(Role.OFFSET)
        || reader.expects(Role.BEARING)) {
      throw new BadInputException(
          "--value %s must name %d components, and takes neither --offset nor --bearing.",
          String.join(",", names), domain.axes().size());
    }
    Column[] parts = new Column[names.size()];
    for (int k = 0; k < parts.length; k++) {
      Column values =
          reader.numbers(Tables.require(table.schema(), names.get(k), Role.VALUE.option()));
      parts[k] = struct(values.as(VALUE), lit(domain.axes().get(k).bearing()).as(BEARING));
    }
    return new Scalars(
        table.select(col("*"), inline(array(parts))),
        reader.reading().with(Role.VALUE, VALUE).with(Role.BEARING, BEARING));
  }

  /** The columns that a model remembers: the user's own, in place of those that were stacked. */
  static Map<Role, String> unstacked(Map<Role, String> found, Reading reading) {
    Map<Role, String> columns = new HashMap<>(found);
    if (columns.remove(Role.BEARING, BEARING)) {
      columns.put(Role.VALUE, reading.columns().get(Role.VALUE));
    }
    return Map.copyOf(columns);
  }

  /** The components to give at some targets. There are none for a scalar, or along a bearing. */
  static List<Axis> wanted(Domain domain, Design design, ColumnReader targets) {
    List<Axis> axes = domain.axes();
    if (axes.isEmpty() || targets.reading().columns().containsKey(Role.BEARING)) {
      return List.of();
    }
    if (design.columns().containsKey(Role.BEARING)) {
      return targets.find(Role.BEARING).isPresent() ? List.of() : axes;
    }
    List<String> names = ColumnReader.split(design.columns().getOrDefault(Role.VALUE, ""));
    return IntStream.range(0, axes.size())
        .mapToObj(k -> new Axis(suffix(names.get(k)), axes.get(k).bearing()))
        .toList();
  }

  /** The columns in which some results come: those of each component in turn, if there are any. */
  static List<StructField> fields(List<Axis> axes, List<StructField> results) {
    return axes.isEmpty()
        ? results
        : axes.stream().flatMap(axis -> results.stream().map(axis::field)).toList();
  }

  /** The same for a model that is yet to be fitted to these columns of values. */
  public static List<StructField> fields(String values, List<StructField> results) {
    List<String> names = ColumnReader.split(values);
    return names.size() < 2
        ? results
        : fields(names.stream().map(name -> new Axis(suffix(name), 0)).toList(), results);
  }

  private static String suffix(String column) {
    return column.replaceAll("\\W", "_").toLowerCase(Locale.ROOT);
  }

  /** Adds named results to a table. */
  interface Computation {
    FittedModel.Result on(Dataset<Row> table, Reading reading, List<StructField> fields);
  }

  /** Runs a computation along each axis in turn, or just once if there is none. */
  static FittedModel.Result each(
      List<Axis> axes,
      Dataset<Row> table,
      Reading reading,
      List<StructField> fields,
      Computation computation) {
    if (axes.isEmpty()) {
      return computation.on(table, reading, fields);
    }
    Axis last = axes.get(axes.size() - 1);
    Dataset<Row> before =
        axes.size() == 1
            ? table
            : each(axes.subList(0, axes.size() - 1), table, reading, fields, computation).table();
    FittedModel.Result result =
        computation.on(
            before.withColumn(BEARING, lit(last.bearing())),
            reading.with(Role.BEARING, BEARING),
            fields.stream().map(last::field).toList());
    List<String> added = fields(axes, fields).stream().map(StructField::name).toList();
    return new FittedModel.Result(result.table().drop(BEARING), added, result.targets());
  }
}
