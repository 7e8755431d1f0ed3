package dev.whittle.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Full resolution on the sphere. */
final class FullBenchmarks {
  private static final int WAVES = 12;

  private FullBenchmarks() {}

  /**
   * {@code waves ROWS FILE}: writes scattered synthetic rows of a field with 60 km waves and an sd
   * of 1. The column {@code value} adds noise of sd 0.02 to {@code field}. Tables of different
   * sizes have different points.
   */
  static void waves(SparkSession spark, Path scratch, List<String> arguments) {
    long rows = Long.parseLong(arguments.get(0));
    Random random = new Random(1);
    String field =
        IntStream.range(0, WAVES)
            .mapToObj(wave -> wave(random))
            .collect(Collectors.joining(" + ", "(", ") * " + Math.sqrt(2.0 / WAVES)));
    spark
        .range(0, rows, 1, (int) Math.max(2, rows / 2_000_000))
        .selectExpr(
            "(rand(" + rows + ") * 2 - 1) * pi() AS east",
            "asin(2 * rand(" + 2 * rows + ") - 1) AS north")
        .selectExpr(
            "degrees(east) AS lon",
            "degrees(north) AS lat",
            "cos(north) * cos(east) AS x",
            "cos(north) * sin(east) AS y",
            "sin(north) AS z")
        .selectExpr("lon", "lat", field + " AS field")
        .selectExpr("*", "field + 0.02 * randn(" + 3 * rows + ") AS value")
        .write()
        .parquet(arguments.get(1));
  }

  /** A plane wave through the globe, in a random direction and phase. */
  private static String wave(Random random) {
    double x = random.nextGaussian();
    double y = random.nextGaussian();
    double z = random.nextGaussian();
    double scale = 2 * Math.PI * 6371 / 60 / Math.sqrt(x * x + y * y + z * z);
    return String.format(
        Locale.ROOT,
        "cos(%e * x + %e * y + %e * z + %e)",
        scale * x,
        scale * y,
        scale * z,
        random.nextDouble(2 * Math.PI));
  }
}
