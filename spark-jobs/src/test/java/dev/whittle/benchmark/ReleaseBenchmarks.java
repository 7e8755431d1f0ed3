package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/**
 * Predictions beside those of an earlier release. Each release predicts from a model of its own.
 */
final class ReleaseBenchmarks {
  private ReleaseBenchmarks() {}

  /**
   * {@code predict CHECKOUT TABLE VALUE}: three targets at both resolutions, and a global 0.25°
   * grid at full resolution.
   */
  static void predict(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Launcher now = Launcher.whittle(scratch);
    Launcher then = Launcher.of(Launcher.absolute(arguments, 0), scratch);
    Files.writeString(scratch.resolve("few.csv"), "lon,lat\n10,-40\n-30,20\n150,0\n");
    for (String resolution : List.of("spectral", "full")) {
      String fit = "fit --input %s --value %s --overwrite --resolution " + resolution;
      now.run(fit + " --output now", Launcher.absolute(arguments, 1), arguments.get(2));
      then.run(fit + " --output then", Launcher.absolute(arguments, 1), arguments.get(2));
      race(now, then, "three targets, " + resolution, "--input few.csv --output results.csv");
    }
    race(now, then, "the grid", "--grid 0.25 --output results.parquet");
  }

  private static void race(Launcher now, Launcher then, String name, String options)
      throws Exception {
    double[] seconds =
        new Race()
            .enter(name, () -> now.run("predict --overwrite --model now " + options).seconds())
            .enter(
                "the same in the earlier release",
                () -> then.run("predict --overwrite --model then " + options).seconds())
            .run();
    print("That is %.2f of the earlier time.", seconds[0] / seconds[1]);
  }
}
