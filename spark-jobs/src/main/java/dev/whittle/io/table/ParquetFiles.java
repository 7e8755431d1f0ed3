package dev.whittle.io.table;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.timestamp_micros;

import dev.whittle.Progress;
import dev.whittle.io.CheckedParquet;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import dev.whittle.io.ParquetReader;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.input.Partition;
import dev.whittle.io.stored.StoredFolder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Reads users' Parquet files. Spark would read them all by the schema of one, so each kind is read
 * apart.
 */
final class ParquetFiles {
  /** The driver reads the footers of no more files than this. */
  private static final int FOOTERS_PER_TASK = 100;

  /** Where Spark keeps its own types, and the columns' metadata. */
  private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  /**
   * What the files that can be read together share.
   *
   * @param nanos the columns of nanosecond timestamps, which pandas writes and Spark lacks
   * @param root the folder above any partitions, or empty
   */
  private record Kind(String schema, List<String> nanos, String root, List<String> partitions)
      implements Serializable {}

  private ParquetFiles() {}

  /** Spark must be set to read nanosecond timestamps as longs. They are cut to microseconds. */
  static Dataset<Row> read(SparkSession spark, InputFiles input, Progress progress) {
    List<Kind> kinds = kinds(spark, input);
    Map<Kind, List<Path>> groups = new LinkedHashMap<>();
    for (int i = 0; i < kinds.size(); i++) {
      groups
          .computeIfAbsent(kinds.get(i), any -> new ArrayList<>())
          .add(input.files().get(i).getPath());
    }
    // A streaming job's log says which of its files are finished, and Spark reads it if it is given
    // the folder.
    if (input.files().size() > 1
        && StoredFolder.holds(
            input.base(), "_spark_metadata", spark.sparkContext().hadoopConfiguration())
        && groups.size() == 1) {
      return read(spark, kinds.get(0), List.of(input.base()), input.base());
    }
    Map<String, Dataset<Row>> tables = new LinkedHashMap<>();
    groups.forEach(
        (kind, files) ->
            tables.put(Locations.show(files.get(0)), read(spark, kind, files, input.base())));
    return TableUnion.of(tables, progress);
  }

  private static Dataset<Row> read(SparkSession spark, Kind kind, List<Path> files, Path base) {
    Supplier<DataFrameReader> reader =
        () -> kind.root.isEmpty() ? spark.read() : spark.read().option("basePath", kind.root);
    Dataset<Row> table = ParquetReader.read(reader.get(), files);
    // Spark would take the folders station=007 and station=7 for one number.
    Set<String> codes =
        files.stream()
            .flatMap(file -> Partition.of(file, base).values().entrySet().stream())
            .filter(value -> TextColumns.isCode(value.getValue()))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    if (!codes.isEmpty()) {
      StructField[] fields =
          Arrays.stream(table.schema().fields())
              .map(
                  field ->
                      codes.contains(field.name())
                          ? DataTypes.createStructField(field.name(), DataTypes.StringType, true)
                          : field)
              .toArray(StructField[]::new);
      table =
          TextColumns.mark(
              ParquetReader.read(reader.get().schema(new StructType(fields)), files),
              codes::contains);
    }
    for (String column : kind.nanos) {
      table =
          table.withColumn(
              column, timestamp_micros(expr("`" + column.replace("`", "``") + "` div 1000")));
    }
    return table;
  }

  private static List<Kind> kinds(SparkSession spark, InputFiles input) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    List<FileStatus> files = input.files();
    Path base = input.base();
    if (files.size() <= FOOTERS_PER_TASK) {
      return files.parallelStream().map(file -> kind(file, base, hadoop)).toList();
    }
    // As bytes, because Kryo cannot copy paths or records.
    SerializableConfiguration shared = new SerializableConfiguration(hadoop);
    return Failures.unwrapping(
            () ->
                JavaSparkContext.fromSparkContext(spark.sparkContext())
                    .parallelize(
                        files.stream()
                            .map(
                                file ->
                                    SerializationUtils.serialize(
                                        new FileStatus(
                                            file.getLen(), false, 1, 0, 0, file.getPath())))
                            .toList(),
                        files.size() / FOOTERS_PER_TASK + 1)
                    .map(
                        file ->
                            SerializationUtils.serialize(
                                kind(SerializationUtils.deserialize(file), base, shared.value())))
                    .collect())
        .stream()
        .map(SerializationUtils::<Kind>deserialize)
        .toList();
  }

  private static Kind kind(FileStatus file, Path base, Configuration hadoop) {
    try (ParquetFileReader reader = CheckedParquet.open(file, hadoop)) {
      List<Type> columns = reader.getFileMetaData().getSchema().getFields();
      Partition partition = Partition.of(file.getPath(), base);
      return new Kind(
          columns + reader.getFileMetaData().getKeyValueMetaData().getOrDefault(SPARK_SCHEMA, ""),
          columns.stream()
              .filter(
                  column ->
                      column.getLogicalTypeAnnotation()
                              instanceof TimestampLogicalTypeAnnotation time
                          && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS)
              .map(Type::getName)
              .toList(),
          partition.values().isEmpty() ? "" : partition.root().toString(),
          List.copyOf(partition.values().keySet()));
    } catch (IOException | RuntimeException e) {
      throw ParquetReader.damaged(file.getPath(), e);
    }
  }
}
