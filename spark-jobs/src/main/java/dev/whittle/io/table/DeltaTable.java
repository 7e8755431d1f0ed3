package dev.whittle.io.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Locations;
import dev.whittle.io.ParquetReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Reads the files that a Delta table's log lists, with Spark's own reader of Parquet. */
final class DeltaTable {
  private static final String STORED_NAME = "delta.columnMapping.physicalName";
  private static final String FILE = "_metadata.file_path";

  private DeltaTable() {}

  static Dataset<Row> read(SparkSession spark, Path folder, Progress progress) {
    DeltaLog log = DeltaLog.read(folder, spark.sparkContext().hadoopConfiguration());
    String name = Locations.show(folder);
    if (log.files().isEmpty()) {
      throw new BadInputException("The Delta table %s has no rows.", name);
    }
    if (log.mapping().equals("id")) {
      throw new BadInputException(
          "The Delta table %s maps its columns by id, which Whittle does not read. Export it as"
              + " Parquet.",
          name);
    }
    progress.info("Reading version %d of the Delta table %s.", log.version(), name);
    List<StructField> stored = new ArrayList<>();
    for (StructField field : log.schema().fields()) {
      if (!log.partitions().contains(field.name().toLowerCase(Locale.ROOT))) {
        stored.add(stored(field, log));
      }
    }
    Dataset<Row> table =
        ParquetReader.read(
            spark.read().schema(DataTypes.createStructType(stored)),
            log.files().stream().map(file -> new Path(file.uri())).toList());

    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Map<String, long[]> deleted = new HashMap<>();
    log.files().stream()
        .filter(file -> file.deleted().length > 0)
        .forEach(file -> deleted.put(file.uri().getRawPath(), file.deleted()));
    if (!deleted.isEmpty()) {
      Broadcast<Map<String, long[]>> shared = context.broadcast(deleted);
      UDF2<String, Long, Boolean> kept =
          (file, row) ->
              Arrays.binarySearch(shared.value().getOrDefault(pathOf(file), new long[0]), row) < 0;
      table =
          table.filter(
              udf(kept, DataTypes.BooleanType).apply(col(FILE), col("_metadata.row_index")));
    }
    List<Column> columns = new ArrayList<>();
    for (StructField field : log.schema().fields()) {
      StructField own = stored(field, log);
      Column values =
          stored.contains(own)
              ? Tables.column(own.name())
              : partition(context, log, own.name()).cast(field.dataType());
      columns.add(values.as(field.name(), field.metadata()));
    }
    return table.select(columns.toArray(Column[]::new));
  }

  /** A column as the files have it. */
  private static StructField stored(StructField field, DeltaLog log) {
    boolean mapped = !log.mapping().equals("none") && field.metadata().contains(STORED_NAME);
    return DataTypes.createStructField(
        mapped ? field.metadata().getString(STORED_NAME) : field.name(), field.dataType(), true);
  }

  private static Column partition(JavaSparkContext context, DeltaLog log, String column) {
    Map<String, String> values = new HashMap<>();
    log.files()
        .forEach(
            file ->
                values.put(
                    file.uri().getRawPath(),
                    Objects.requireNonNullElse(file.partition().get(column), "")));
    Broadcast<Map<String, String>> shared = context.broadcast(values);
    UDF1<String, @Nullable String> value =
        file ->
            StringUtils.defaultIfEmpty(
                Objects.requireNonNull(shared.value().get(pathOf(file)), file), null);
    return udf(value, DataTypes.StringType).apply(col(FILE));
  }

  /** The path in a URI. It is asked for at each row, so the URI is not parsed. */
  private static String pathOf(String uri) {
    int colon = uri.indexOf(':');
    return uri.substring(uri.startsWith("//", colon + 1) ? uri.indexOf('/', colon + 3) : colon + 1);
  }
}
