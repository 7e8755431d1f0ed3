package dev.whittle.design;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.inline;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;

import dev.whittle.BadInputException;
import dev.whittle.domain.Domain;
import dev.whittle.domain.Geography;
import dev.whittle.io.table.Tables;
import dev.whittle.space.Directions;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.PointColumns;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Tables that hold derivatives of the field. A solver sees a row for the value and for each
 * derivative, with the order that {@link DerivativeBasis} takes.
 */
public final class Derivatives {
  private static final String VALUE = "whittle_observed";
  private static final String ORDER = "whittle_order";

  private Derivatives() {}

  /** The domain's directions, or an error that names the option which needs them. */
  public static Directions directions(Domain domain, String option) {
    return domain
        .space()
        .directions()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s works on the sphere, circles, Euclidean spaces and their products, not on"
                        + " '%s'.",
                    option, domain.name()));
  }

  /** The distance that a derivative is the change over: a kilometre on the Earth. */
  public static double unit(Domain domain) {
    return 1 / domain.geography().map(Geography::radiusKm).orElse(1.0);
  }

  /** The directions in words: east and north, or the names of the coordinates. */
  public static List<String> names(Domain domain, Design design) {
    int count = directions(domain, "--gradient").count();
    if (domain.geography().isPresent()) {
      return List.of("east", "north");
    }
    List<String> columns = ColumnReader.split(design.columns().getOrDefault(Role.COORDINATES, ""));
    return columns.size() == count && !columns.contains("norm")
        ? columns
        : PointColumns.numbered(count);
  }

  /** A row for the value, if the table has one, and for each derivative that is named. */
  static Stacked stack(Dataset<Row> table, Domain domain, ColumnReader reader) {
    List<String> names = reader.names(Role.DERIVATIVES);
    int count = directions(domain, "--derivatives").count();
    if (names.size() != count || names.stream().allMatch(String::isEmpty)) {
      throw new BadInputException(
          "--derivatives %s must name %d column(s), one for each direction. Leave a name empty if"
              + " its derivative is not observed.",
          String.join(",", names), count);
    }
    List<Column> parts = new ArrayList<>();
    if (reader.expects(Role.VALUE)) {
      reader
          .find(Role.VALUE)
          .ifPresent(field -> parts.add(part(reader.measure(Role.VALUE, field), 0)));
    }
    boolean named = reader.reading().columns().containsKey(Role.DERIVATIVES) || parts.isEmpty();
    for (int k = 0; k < count; k++) {
      String name = names.get(k);
      if (!name.isEmpty() && (named || Tables.find(table.schema(), name).isPresent())) {
        parts.add(
            part(
                reader.measure(
                    Role.DERIVATIVES, Tables.require(table.schema(), name, "--derivatives")),
                k + 1));
      }
    }
    return new Stacked(
        table.select(col("*"), inline(array(parts.toArray(Column[]::new)))),
        reader.reading().converted().with(Role.VALUE, VALUE));
  }

  private static Column part(Column values, double order) {
    return struct(values.as(VALUE), lit(order).as(ORDER));
  }

  /** Each row's order. A table that was not stacked is of the field itself. */
  static Column order(ColumnReader reader) {
    return Tables.find(reader.schema(), ORDER).isPresent() ? col(ORDER) : lit(0.0);
  }

  /** The columns that a model remembers: the user's own, in place of those that were stacked. */
  public static Map<Role, String> unstacked(Map<Role, String> found, ReadOptions reading) {
    Map<Role, String> columns = new HashMap<>(found);
    if (columns.remove(Role.VALUE, VALUE)) {
      Stream.of(Role.VALUE, Role.DERIVATIVES)
          .filter(reading.columns()::containsKey)
          .forEach(role -> columns.put(role, reading.columns().get(role)));
    }
    return Map.copyOf(columns);
  }
}
