package dev.whittle.io.table;

import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.netcdf.SeaMask;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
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
  private final SeaMask sea;

  private Mask(SeaMask sea) {
    this.sea = sea;
  }

  /** Reads a NetCDF file. With no variable, it takes the file's land mask or its obvious data. */
  public static Mask read(
      InputFiles files, @Nullable String variable, Configuration hadoop, Progress progress) {
    if (files.format() != InputFiles.Format.NETCDF || files.files().size() != 1) {
      Path given = files.roots().get(0);
      throw new BadInputException(
          "--mask takes one NetCDF file, which %s is not.", Locations.show(given));
    }
    return new Mask(SeaMask.read(hadoop, files.files().get(0), variable, progress));
  }

  /** The rows at sea. A row with no valid place stays, for the job to count or refuse. */
  public Dataset<Row> apply(Dataset<Row> table, List<Column> lonLat) {
    Broadcast<SeaMask> shared =
        JavaSparkContext.fromSparkContext(table.sparkSession().sparkContext()).broadcast(sea);
    UDF2<@Nullable Double, @Nullable Double, Boolean> keeps =
        (lon, lat) ->
            lon == null
                || lat == null
                || !(Math.abs(lon) <= 720 && Math.abs(lat) <= 90)
                || shared.value().keeps(lon, lat);
    return table.filter(udf(keeps, DataTypes.BooleanType).apply(lonLat.get(0), lonLat.get(1)));
  }
}
