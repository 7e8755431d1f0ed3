package dev.whittle.job.source;

import dev.whittle.io.table.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;

/** What each of several sources gives to each column of their union. */
final class UnionColumns {
  private final List<Source> sources;

  /** For each source, its columns by their names in the union. */
  private final List<Map<String, Column>> columns = new ArrayList<>();

  /** Those names, in lower case. */
  private final Set<String> taken = new HashSet<>();

  UnionColumns(List<Source> sources) {
    this.sources = sources;
    sources.forEach(source -> columns.add(new LinkedHashMap<>()));
  }

  /** Every source must be given the same names, in the same order. */
  void put(int source, String name, Column column) {
    columns.get(source).put(name, column);
    taken.add(name.toLowerCase(Locale.ROOT));
  }

  boolean has(String name) {
    return taken.contains(name.toLowerCase(Locale.ROOT));
  }

  /** The rows of all the sources, with no metadata on their columns. */
  Dataset<Row> union() {
    List<Dataset<Row>> parts = IntStream.range(0, sources.size()).mapToObj(this::part).toList();
    return ofOneType(parts).stream().reduce(Dataset::union).orElseThrow();
  }

  private Dataset<Row> part(int source) {
    Column[] named =
        columns.get(source).entrySet().stream()
            .map(column -> column.getValue().as(column.getKey(), Metadata.empty()))
            .toArray(Column[]::new);
    return sources.get(source).table().select(named);
  }

  /** Columns whose types differ become text, unless all are numbers, which Spark widens. */
  private static List<Dataset<Row>> ofOneType(List<Dataset<Row>> parts) {
    Predicate<String> mixed =
        name ->
            parts.stream()
                    .map(part -> part.schema().apply(name).dataType())
                    .map(type -> type instanceof NumericType ? DataTypes.DoubleType : type)
                    .distinct()
                    .count()
                > 1;
    return parts.stream()
        .map(
            part ->
                part.select(
                    Arrays.stream(part.columns())
                        .map(
                            name ->
                                mixed.test(name)
                                    ? Tables.column(name).cast(DataTypes.StringType).as(name)
                                    : Tables.column(name))
                        .toArray(Column[]::new)))
        .toList();
  }
}
