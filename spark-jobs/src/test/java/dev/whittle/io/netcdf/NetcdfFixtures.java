package dev.whittle.io.netcdf;

import dev.whittle.Progress;
import dev.whittle.io.netcdf.format.Tiling;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The synthetic files of generate.py, and a way to read files without starting Spark. */
final class NetcdfFixtures {
  static final Configuration CONF = new Configuration();
  static final Path FOLDER =
      Path.of(URI.create(NetcdfFixtures.class.getResource("/netcdf").toString()));

  private NetcdfFixtures() {}

  static Path fixture(String name) {
    return FOLDER.resolve(name + ".nc");
  }

  static FileStatus status(Path file) {
    return new FileStatus(
        file.toFile().length(), false, 1, 0, 0, new org.apache.hadoop.fs.Path(file.toUri()));
  }

  /** Visits lon, lat, time and the variable, in slabs of about {@code slabCells}. */
  static void scan(
      Path file,
      NetcdfOptions options,
      long slabCells,
      java.util.function.BiConsumer<StructType, InternalRow> visitor) {
    Survey survey = new Survey(List.of(status(file)), CONF, options, Progress.SILENT);
    StructType all = survey.schema();
    StructField time =
        all.getFieldIndex("time").isDefined()
            ? all.apply("time")
            : DataTypes.createStructField("time", DataTypes.DoubleType, true);
    StructType schema =
        new StructType(
            new StructField[] {
              all.apply("lon"),
              all.apply("lat"),
              time,
              all.apply(NetcdfFiles.valueField(all).orElseThrow().name())
            });
    Survey.Part part = survey.parts().get(0);
    Tiling slabs = Tiling.of(part.box(), part.grain(), slabCells);
    List<NetcdfScan.Slabs> work =
        List.of(new NetcdfScan.Slabs(part, slabs.shape(), 0, slabs.size()));
    try (BatchReader reader = new BatchReader(work, schema, survey.options(), CONF)) {
      while (reader.next()) {
        reader.get().rowIterator().forEachRemaining(row -> visitor.accept(schema, row));
      }
    }
  }

  /** What digest.py prints after the names: cells, cells with a value, and the sum of hashes. */
  static String digest(Path file, String variable, long slabCells) {
    long[] sums = new long[3];
    scan(
        file,
        NetcdfOptions.of(variable),
        slabCells,
        (schema, row) -> {
          long hash = 0;
          for (int c = 0; c < 4; c++) {
            long bits = Long.MIN_VALUE;
            if (!row.isNullAt(c)) {
              boolean isTime = schema.fields()[c].dataType() == DataTypes.TimestampType;
              bits =
                  isTime
                      ? Math.floorDiv(row.getLong(c) + 500, 1000)
                      : Double.doubleToLongBits(row.getDouble(c) + 0.0);
            }
            hash = (hash ^ bits) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 29;
          }
          sums[0]++;
          sums[1] += row.isNullAt(3) ? 0 : 1;
          sums[2] += hash;
        });
    return sums[0] + " " + sums[1] + " " + sums[2];
  }
}
