package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import dev.whittle.cli.Main;
import dev.whittle.distributed.Phase;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** What a second core gains a fit's work on the executors, and what stays on the driver. */
final class ScalingBenchmarks {
  private ScalingBenchmarks() {}

  /**
   * {@code cores pass|solve [SPARK OPTION]... fit [OPTION]...}: a fit, whose paths are absolute, on
   * an executor of one core, and on one of two. A phase lasts from the start of its first job to
   * the end of its last.
   */
  static void cores(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Phase phase = Phase.valueOf(arguments.get(0).toUpperCase(Locale.ROOT));
    double[] lengths = new double[2];
    for (int cores = 1; cores <= 2; cores++) {
      Launcher whittle =
          Launcher.whittle(
                  scratch,
                  "--master",
                  "local-cluster[1," + cores + ",8192]",
                  "--driver-memory",
                  "8g",
                  "--conf",
                  "spark.extraListeners=" + JobClock.class.getName())
              .running(Main.class);
      Launcher.Timed fit =
          whittle
              .with(arguments.subList(1, arguments.size()).toArray(String[]::new))
              .run("--overwrite --output model");
      List<JobClock.Span> all = JobClock.spans(fit.err());
      List<JobClock.Span> own =
          all.stream().filter(job -> job.description().equals(phase.description())).toList();
      double length = own.get(own.size() - 1).end() - own.get(0).start();
      print(
          "%d core(s): the %s takes %.1f s, with %.1f s on the driver alone; the command %.1f s,"
              + " with %.1f s",
          cores,
          arguments.get(0),
          length,
          length - busy(own),
          fit.seconds(),
          fit.seconds() - busy(all));
      lengths[cores - 1] = length;
    }
    print("The second core gains %.2f times.", lengths[0] / lengths[1]);
  }

  private static double busy(List<JobClock.Span> jobs) {
    return jobs.stream().mapToDouble(job -> job.end() - job.start()).sum();
  }
}
