package dev.whittle.io.table;

import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Unit;
import dev.whittle.io.input.Spellings;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Joins typed tables whose columns differ in spelling, order or type. */
final class TableUnion {
  private TableUnion() {}

  /** The rows of some tables, each under the name of a file. */
  static Dataset<Row> of(Map<String, Dataset<Row>> tables, Progress progress) {
    if (tables.size() == 1) {
      return tables.values().iterator().next();
    }
    Map<List<String>, String> headers = new LinkedHashMap<>();
    tables.forEach((file, table) -> headers.putIfAbsent(List.of(table.columns()), file));
    Spellings spellings = new Spellings(headers, progress);
    Map<String, StructField> columns = new LinkedHashMap<>();
    Set<String> mixed = new HashSet<>();
    tables.forEach(
        (file, table) -> {
          for (StructField field : table.schema().fields()) {
            String name = spellings.common(field.name());
            StructField known = columns.getOrDefault(name, field);
            if (!Unit.between(Unit.of(known), Unit.of(field))
                .equals(Optional.of(Unit.Change.NONE))) {
              throw new BadInputException(
                  "%s, column '%s' has the unit %s, but an earlier file has %s. Give each an"
                      + " --input of its own.",
                  file,
                  field.name(),
                  String.valueOf(Unit.of(field)),
                  String.valueOf(Unit.of(known)));
            }
            DataType type = wider(known, field);
            if (type instanceof StringType && !known.dataType().equals(field.dataType())) {
              mixed.add(name);
            }
            columns.put(
                name,
                new StructField(
                    name,
                    type,
                    true,
                    Unit.of(known) == null ? field.metadata() : known.metadata()));
          }
        });
    List<StructField> fields = columns.values().stream().map(spellings::described).toList();
    Dataset<Row> all =
        tables.values().stream()
            .map(
                table ->
                    table.select(
                        fields.stream()
                            .map(field -> conformed(table, field, spellings))
                            .toArray(Column[]::new)))
            .reduce(Dataset::union)
            .orElseThrow();
    return TextColumns.mark(all, mixed::contains);
  }

  /** A type that holds both. Text holds any, and is then read as in a CSV file. */
  private static DataType wider(StructField first, StructField second) {
    List<DataType> types = List.of(first.dataType(), second.dataType());
    if (DataType.equalsIgnoreNullability(first.dataType(), second.dataType())) {
      return first.dataType().asNullable();
    } else if (Tables.isTemporal(first) && Tables.isTemporal(second)) {
      return DataTypes.TimestampType;
    } else if (types.stream().allMatch(IntegralType.class::isInstance)) {
      return DataTypes.LongType;
    }
    return types.stream().allMatch(NumericType.class::isInstance)
        ? DataTypes.DoubleType
        : DataTypes.StringType;
  }

  private static Column conformed(Dataset<Row> table, StructField wanted, Spellings spellings) {
    return Arrays.stream(table.schema().fields())
        .filter(own -> spellings.common(own.name()).equals(wanted.name()))
        .findFirst()
        .map(
            own ->
                wanted.dataType().equals(DataTypes.TimestampType)
                    ? Tables.instants(own)
                    : Tables.column(own.name()))
        .orElse(lit(null))
        .cast(wanted.dataType())
        .as(wanted.name(), wanted.metadata());
  }
}
