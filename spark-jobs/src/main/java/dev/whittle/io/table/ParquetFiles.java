package dev.whittle.io.table;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.timestamp_micros;

import dev.whittle.BadInputException;
import dev.whittle.io.CheckedParquet;
import dev.whittle.io.Failures;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reads users' Parquet files, with the nanosecond timestamps that pandas writes and Spark lacks.
 */
final class ParquetFiles {
  private ParquetFiles() {}

  /** Spark must be set to read such timestamps as longs. They are cut to microseconds. */
  static Dataset<Row> read(SparkSession spark, InputFiles input) {
    List<Type> stored = columns(input.files().get(0), spark.sparkContext().hadoopConfiguration());
    Dataset<Row> table = Tables.parquet(spark, input.roots());
    for (Type column : stored) {
      if (column.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
          && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
        String quoted = "`" + column.getName().replace("`", "``") + "`";
        table = table.withColumn(column.getName(), timestamp_micros(expr(quoted + " div 1000")));
      }
    }
    return table;
  }

  private static List<Type> columns(FileStatus file, Configuration hadoop) {
    try (ParquetFileReader reader = CheckedParquet.open(HadoopInputFile.fromStatus(file, hadoop))) {
      return reader.getFileMetaData().getSchema().getFields();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
              "%s cannot be read as Parquet, and may be truncated or damaged: %s",
              Locations.show(file.getPath()), Failures.rootMessage(e))
          .because(e);
    }
  }
}
