package dev.whittle;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.whittle.io.netcdf.NetcdfGrid;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;

/** What tests share: one Spark session on loopback, and the optional reference data. */
public final class Fixtures {
  private Fixtures() {}

  public static SparkSession spark() {
    return SparkSession.builder()
        .master("local[2]")
        .appName("whittle-tests")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate();
  }

  /** A file of the reference data. Without it, the calling test is reported as skipped. */
  public static Path shared(String name) {
    Path path = Path.of(System.getProperty("whittle.shared", "../../shared"), name);
    assumeTrue(Files.exists(path), "no reference data at " + path);
    return path;
  }

  /** An array as the cells of a NetCDF variable. */
  public static NetcdfGrid.Values cells(double... values) {
    return (first, count) -> Arrays.copyOfRange(values, (int) first, (int) first + count);
  }
}
