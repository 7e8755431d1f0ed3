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
    List<String> command = arguments.subList(1, arguments.size());
    double[] lengths =
        new Race()
            .enter("one core", () -> seconds(scratch, 1, phase, command))
            .enter("two cores", () -> seconds(scratch, 2, phase, command))
            .run();
    print("The second core gains %.2f times.", lengths[0] / lengths[1]);
  }

  /** Runs the fit, prints what stayed on the driver, and returns the length of the phase. */
  private static double seconds(Path scratch, int cores, Phase phase, List<String> command)
      throws Exception {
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
        whittle.with(command.toArray(String[]::new)).run("--overwrite --output model");
    List<JobClock.Span> all = JobClock.spans(fit.err());
    List<JobClock.Span> own =
        all.stream().filter(job -> job.description().equals(phase.description())).toList();
    double length = own.get(own.size() - 1).end() - own.get(0).start();
    print(
        "%d core(s): the %s takes %.1f s, with %.1f s on the driver alone; the command %.1f s,"
            + " with %.1f s",
        cores,
        phase.name().toLowerCase(Locale.ROOT),
        length,
        length - busy(own),
        fit.seconds(),
        fit.seconds() - busy(all));
    return length;
  }

  private static double busy(List<JobClock.Span> jobs) {
    return jobs.stream().mapToDouble(job -> job.end() - job.start()).sum();
  }
}
