package dev.whittle.io.netcdf;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.timestamp_micros;
import static org.apache.spark.sql.functions.unix_micros;

import dev.whittle.Progress;
import dev.whittle.io.Unit;
import dev.whittle.io.netcdf.format.NetcdfFile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads CF NetCDF files as a table with one row for each cell of a variable. */
public final class NetcdfFiles {
  /** The key, in each column's metadata, of its variable's name in the file, such as JULD. */
  public static final String SOURCE_NAME = "netcdf_variable";

  /** The key, for the variable that is read, of the sensors that GHRSST files name. */
  public static final String SENSORS = "netcdf_sensors";

  /**
   * The key, for that variable, of the middle one of the times at which the files begin, if they
   * have dates.
   */
  public static final String OBSERVED = "netcdf_observed";

  static final String IS_RECTILINEAR = "netcdf_rectilinear";
  static final String IS_VALUE = "netcdf_value";

  private NetcdfFiles() {}

  /**
   * The columns are {@code lon}, {@code lat}, {@code time} if there is one, the coordinates of
   * other dimensions, the variable, and each variable that can be broadcast to it. Missing is null.
   * The headers are read and checked now, the values when the table is.
   */
  public static Dataset<Row> read(
      SparkSession spark, List<FileStatus> files, NetcdfOptions options, Progress progress) {
    Survey survey = new Survey(files, spark.sessionState().newHadoopConf(), options, progress);
    return withPixelTimes(
        spark
            .read()
            .format(NetcdfSource.class.getName())
            .schema(survey.schema())
            .option(NetcdfSource.PLAN, NetcdfSource.encode(survey))
            .load());
  }

  /** In GHRSST, a pixel's time is the file's plus {@code sst_dtime} seconds. */
  private static Dataset<Row> withPixelTimes(Dataset<Row> table) {
    List<String> names = List.of(table.columns());
    if (!names.containsAll(List.of("time", "sst_dtime"))
        || !table.schema().apply("time").dataType().equals(DataTypes.TimestampType)) {
      return table;
    }
    // Version 1 of the specification allowed minutes.
    double unit =
        String.valueOf(Unit.of(table.schema().apply("sst_dtime"))).startsWith("min") ? 60e6 : 1e6;
    Column micros =
        coalesce(round(col("sst_dtime").multiply(unit)), lit(0)).cast(DataTypes.LongType);
    return table.withColumn(
        "time",
        timestamp_micros(unix_micros(col("time")).plus(micros))
            .as("time", table.schema().apply("time").metadata()));
  }

  /** The column that holds the variable, if the table came from {@link #read}. */
  public static Optional<StructField> valueField(StructType schema) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.metadata().contains(IS_VALUE))
        .findFirst();
  }

  /** Whether a table came from {@link #read}, and its cells lie on meridians and parallels. */
  public static boolean isRectilinear(StructType schema) {
    return valueField(schema)
        .filter(field -> field.metadata().contains(IS_RECTILINEAR))
        .isPresent();
  }

  /** Whether a file has a variable of this name or path. */
  public static boolean holds(FileStatus status, String variable, Configuration hadoop) {
    try (NetcdfFile file = NetcdfFile.open(status.getPath(), status.getLen(), hadoop)) {
      return file.variables().stream()
          .flatMap(v -> Stream.of(v.name(), v.path(), "/" + v.path()))
          .anyMatch(variable::equalsIgnoreCase);
    }
  }
}
