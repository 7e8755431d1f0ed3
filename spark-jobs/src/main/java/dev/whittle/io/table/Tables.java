package dev.whittle.io.table;

import static org.apache.spark.sql.functions.col;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Failures;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.CsvFiles;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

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
          Locations.show(input.roots().get(0)));
    }
    return switch (input.format()) {
      case CSV -> TextColumns.mark(CsvFiles.read(spark, input.files(), csv, progress));
      case PARQUET -> ParquetFiles.read(spark, input);
      case NETCDF -> NetcdfFiles.read(spark, input.files(), netcdf, progress);
    };
  }

  /** Reads Parquet files or folders. */
  static Dataset<Row> parquet(SparkSession spark, List<Path> roots) {
    String[] literal = roots.stream().map(Locations::literal).toArray(String[]::new);
    try {
      return spark.read().option("parquet.page.verify-checksum.enabled", true).parquet(literal);
    } catch (Exception e) {
      throw new BadInputException(
              "%s cannot be read as Parquet, and may be truncated or damaged: %s",
              Locations.show(roots.get(0)), Failures.rootMessage(e))
          .because(e);
    }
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

  /** The field with this name; or else in another letter case; or else in its NetCDF file. */
  public static Optional<StructField> find(StructType schema, String name) {
    return Stream.<Predicate<StructField>>of(
            field -> field.name().equals(name),
            field -> field.name().strip().equalsIgnoreCase(name.strip()),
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
}
