package dev.whittle.io.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.timestamp_micros;
import static org.apache.spark.sql.functions.timestamp_seconds;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.unix_date;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.csv.CsvFiles;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.input.Spellings;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads tables, and finds their columns. */
public final class Tables {
  private Tables() {}

  /** Reads files as one table. Columns of CSV files are text: see {@link TextColumns}. */
  public static Dataset<Row> read(
      SparkSession spark, InputFiles input, CsvOptions csv, Progress progress) {
    return read(spark, input, csv, NetcdfOptions.of(null), progress);
  }

  /** The same, with a choice of what to take from NetCDF files. */
  public static Dataset<Row> read(
      SparkSession spark,
      InputFiles input,
      CsvOptions csv,
      NetcdfOptions netcdf,
      Progress progress) {
    if (input.format() != InputFiles.Format.NETCDF && !netcdf.select().isEmpty()) {
      throw new BadInputException(
          "--select picks along a NetCDF dimension, but %s is not NetCDF. Use --where.",
          input.name());
    }
    return switch (input.format()) {
      case CSV -> TextColumns.mark(CsvFiles.read(spark, input, csv, progress), any -> true);
      case PARQUET -> ParquetFiles.read(spark, input, progress);
      case DELTA -> DeltaTable.read(spark, input.base(), progress);
      case NETCDF -> NetcdfFiles.read(spark, input.files(), netcdf, progress);
    };
  }

  /**
   * Keeps the rows that meet a Spark SQL condition. Text that holds numbers compares as numbers.
   */
  public static Dataset<Row> where(Dataset<Row> table, String condition) {
    String lower = condition.toLowerCase(Locale.ROOT);
    try {
      return TextColumns.filter(
          table, name -> lower.contains(name.toLowerCase(Locale.ROOT)), condition);
    } catch (Exception e) {
      if (!(e instanceof AnalysisException)) {
        throw e;
      }
      throw new BadInputException(
              "--where \"%s\" is not a condition on the columns %s: %s",
              condition, List.of(table.columns()), Failures.rootMessage(e))
          .because(e);
    }
  }

  /** A column by its exact name, whatever dots or quotes that has. */
  public static Column column(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /**
   * The field with this name; or else in another letter case; or else as one of its files spells
   * it.
   */
  public static Optional<StructField> find(StructType schema, String name) {
    return Stream.<Predicate<StructField>>of(
            field -> field.name().equals(name),
            field -> field.name().strip().equalsIgnoreCase(name.strip()),
            field ->
                field.metadata().contains(Spellings.ALIASES)
                    && Stream.of(field.metadata().getStringArray(Spellings.ALIASES))
                        .anyMatch(name::equalsIgnoreCase),
            field ->
                field.metadata().contains(NetcdfFiles.SOURCE_NAME)
                    && field.metadata().getString(NetcdfFiles.SOURCE_NAME).equalsIgnoreCase(name))
        .flatMap(test -> Arrays.stream(schema.fields()).filter(test))
        .findFirst();
  }

  /** The field that an option names. */
  public static StructField require(StructType schema, String name, String option) {
    return find(schema, name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The input has no column '%s'. Give %s one of: %s.",
                    name, option, String.join(", ", schema.fieldNames())));
  }

  /**
   * A column of dates or timestamps as instants. One that states no zone is in UTC, whatever the
   * session's zone is.
   */
  public static Column instants(StructField field) {
    Column column = column(field.name());
    if (field.dataType().equals(DataTypes.TimestampNTZType)) {
      UDF1<@Nullable LocalDateTime, @Nullable Long> micros =
          time ->
              time == null
                  ? null
                  : ChronoUnit.MICROS.between(Instant.EPOCH, time.toInstant(ZoneOffset.UTC));
      return timestamp_micros(udf(micros, DataTypes.LongType).apply(column));
    }
    return field.dataType().equals(DataTypes.DateType)
        ? timestamp_seconds(unix_date(column).multiply(86_400L))
        : column;
  }

  /** Whether a column holds dates or timestamps. */
  public static boolean isTemporal(StructField field) {
    return field.dataType().typeName().matches("date|timestamp.*");
  }

  /** A table with other metadata for one column, whatever its name. */
  public static Dataset<Row> withMetadata(Dataset<Row> table, String name, Metadata metadata) {
    return table.select(
        Stream.of(table.columns())
            .map(own -> own.equals(name) ? column(own).as(own, metadata) : column(own))
            .toArray(Column[]::new));
  }
}
