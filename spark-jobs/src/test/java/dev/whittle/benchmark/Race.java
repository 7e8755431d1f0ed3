package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;

/**
 * Times some jobs in turn, three times over, so that a change in the machine's speed meets them all
 * alike. The property {@code whittle.runs} gives another number.
 */
public final class Race {
  private static final int RUNS = Integer.getInteger("whittle.runs", 3);

  private final Map<String, Callable<Double>> jobs = new LinkedHashMap<>();

  /** Enters a job that returns its own seconds. */
  public Race enter(String name, Callable<Double> job) {
    jobs.put(name, job);
    return this;
  }

  /** Prints and returns each job's median, in the order of their entry. */
  public double[] run() throws Exception {
    double[][] seconds = new double[jobs.size()][RUNS];
    for (int run = 0; run < RUNS; run++) {
      int job = 0;
      for (Callable<Double> timed : jobs.values()) {
        seconds[job++][run] = timed.call();
      }
    }
    double[] medians =
        Arrays.stream(seconds)
            .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[RUNS / 2])
            .toArray();
    int job = 0;
    for (String name : jobs.keySet()) {
      print(
          "%-40s %8.2f s, the median of %s",
          name,
          medians[job],
          Arrays.stream(seconds[job++])
              .mapToObj(own -> String.format(Locale.ROOT, "%.2f", own))
              .collect(Collectors.joining(", ")));
    }
    return medians;
  }
}
