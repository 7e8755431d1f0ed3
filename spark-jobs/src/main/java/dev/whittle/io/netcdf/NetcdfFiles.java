package dev.whittle.io.netcdf;

import dev.whittle.Progress;
import dev.whittle.io.netcdf.format.NetcdfFile;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads CF NetCDF files as a table with one row for each cell of a variable. */
public final class NetcdfFiles {
  /** The key, in each column's metadata, of its variable's name in the file, such as JULD. */
  public static final String SOURCE_NAME = "netcdf_variable";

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
    return spark
        .read()
        .format(NetcdfSource.class.getName())
        .schema(survey.schema())
        .option(NetcdfSource.PLAN, NetcdfSource.encode(survey))
        .load();
  }

  /** The column that holds the variable, if the table came from {@link #read}. */
  public static Optional<StructField> valueField(StructType schema) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.metadata().contains(IS_VALUE))
        .findFirst();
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
