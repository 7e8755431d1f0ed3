package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static dev.whittle.benchmark.Benchmarks.seconds;

import dev.whittle.cli.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Full resolution on the sphere. */
final class FullBenchmarks {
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

  /** {@code full-scale [ROWS]}: fits of a tenth of some synthetic rows, and of all of them. */
  static void scale(SparkSession spark, Path scratch, List<String> arguments) {
    SphereBenchmarks.fitTenthAndAll(
        spark, scratch, SphereBenchmarks.rows(arguments, 10_000_000), "full");
  }
}
