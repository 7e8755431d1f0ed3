package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static dev.whittle.benchmark.Benchmarks.seconds;

import dev.whittle.cli.Run;
import java.nio.file.Path;
import java.time.Duration;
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

  /** {@code full TRAIN TEST VALUE [OPTION]...}: a fit, its scores, and a global 0.25° grid. */
  static void task(SparkSession spark, Path scratch, List<String> arguments) {
    Path model = scratch.resolve("model");
    String line =
        String.join(" ", arguments.subList(3, arguments.size()))
            + " --input %s --value %s --output %s";
    Duration before = cpu();
    double fit =
        seconds(
            1,
            () ->
                Run.ok(
                    "fit --resolution full " + line.strip(),
                    arguments.get(0),
                    arguments.get(2),
                    model));
    print("fit: %.1f s, %d CPU s", fit, cpu().minus(before).toSeconds());
    print("%s", Run.ok("evaluate --model %s --input %s", model, arguments.get(1)).json());
    if (!arguments.contains("--time")) {
      double grid =
          seconds(
              1,
              () ->
                  Run.ok(
                      "predict --model %s --grid 0.25 --output %s",
                      model, scratch.resolve("grid.parquet")));
      print(
          "a global 0.25° grid with sd: %.1f s in a %,d MB heap",
          grid, Runtime.getRuntime().maxMemory() >> 20);
    }
  }

  private static Duration cpu() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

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
