package dev.whittle.io.table;

import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.netcdf.SeaMask;
import dev.whittle.space.sphere.LandMask;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Removes a table's rows that lie on land. */
public final class Mask {
  /** The word that stands for the bundled mask in place of a path. */
  public static final String BUNDLED = "land";

  /** Null for the bundled mask, which each executor loads for itself. */
  private final @Nullable SeaMask file;

  private Mask(@Nullable SeaMask file) {
    this.file = file;
  }

  /** The mask of {@link LandMask#bundled}. */
  public static Mask bundled() {
    return new Mask(null);
  }

  /** Reads a NetCDF file. With no variable, it takes the file's land mask or its obvious data. */
  public static Mask read(
      InputFiles files, @Nullable String variable, Configuration hadoop, Progress progress) {
    if (files.format() != InputFiles.Format.NETCDF || files.files().size() != 1) {

      throw new BadInputException("--mask takes one NetCDF file, which %s is not.", files.name());
    }
    return new Mask(SeaMask.read(hadoop, files.files().get(0), variable, progress));
  }

  /** The rows at sea. A row with no valid place stays, for the job to count or refuse. */
  public Dataset<Row> apply(Dataset<Row> table, List<Column> lonLat) {
    Broadcast<SeaMask> shared =
        file == null
            ? null
            : JavaSparkContext.fromSparkContext(table.sparkSession().sparkContext())
                .broadcast(file);
    UDF2<@Nullable Double, @Nullable Double, Boolean> keeps =
        (lon, lat) ->
            lon == null
                || lat == null
                || !(Math.abs(lon) <= 720 && Math.abs(lat) <= 90)
                || (shared == null
                    ? LandMask.bundled().isSea(lon, lat)
                    : shared.value().keeps(lon, lat));
    return table.filter(udf(keeps, DataTypes.BooleanType).apply(lonLat.get(0), lonLat.get(1)));
  }
}
