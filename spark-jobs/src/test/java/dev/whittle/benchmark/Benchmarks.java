package dev.whittle.benchmark;

import dev.whittle.distributed.tiled.CholeskyBenchmark;
import dev.whittle.linalg.Netlib;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** What {@code bin/benchmark} runs. Each benchmark compares things that it times in one run. */
public final class Benchmarks {
  /** One benchmark, with a scratch folder and the arguments after its name. */
  interface Benchmark {
    void run(SparkSession spark, Path scratch, List<String> arguments) throws Exception;
  }

  private static final Map<String, Benchmark> ALL =
      new TreeMap<>(
          Map.ofEntries(
              named(
                  "cholesky",
                  (spark, scratch, arguments) -> CholeskyBenchmark.run(spark, arguments)),
              named("spectrum", PeerBenchmarks::spectrum),
              named("roads", GraphBenchmarks::roads),
              named("directed", GraphBenchmarks::directed),
              named("steps", GraphBenchmarks::steps),
              named("series", GraphBenchmarks::series),
              named("cores", ScalingBenchmarks::cores),
              named("waves", FullBenchmarks::waves),
              named("blend", SeaBenchmarks::blend),
              named("cycles", SeaBenchmarks::cycles),
              named("boxes", SeaBenchmarks::boxes),
              named("gpboost", PeerBenchmarks::gpboost),
              named("billion", SphereBenchmarks::billion),
              named("pass", SphereBenchmarks::pass),
              named("learn", SphereBenchmarks::learn),
              named("predict", ReleaseBenchmarks::predict),
              named("classes", LikelihoodBenchmarks::classes),
              named("robust", LikelihoodBenchmarks::robust),
              named("labels", LikelihoodBenchmarks::labels),
              named("outliers", LikelihoodBenchmarks::outliers),
              named("sensors", SuggestBenchmarks::sensors),
              named("buoys", SuggestBenchmarks::buoys),
              named("optimise", SuggestBenchmarks::optimise)));

  private Benchmarks() {}

  private static Map.Entry<String, Benchmark> named(String name, Benchmark benchmark) {
    return Map.entry(name, benchmark);
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0 || !ALL.containsKey(arguments[0])) {
      System.err.println(
          "usage: bin/benchmark " + String.join("|", ALL.keySet()) + " [ARGUMENT]...");
      System.exit(2);
    }
    Path scratch = Files.createTempDirectory("whittle-benchmark");
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config(launcherSettings())
            .config("spark.driver.maxResultSize", 0)
            .config("spark.serializer.objectStreamReset", 1)
            .getOrCreate()) {
      print(
          "%d cores, Java %s, Spark %s, %s",
          Runtime.getRuntime().availableProcessors(),
          Runtime.version(),
          spark.version(),
          Netlib.description());
      ALL.get(arguments[0]).run(spark, scratch, List.of(arguments).subList(1, arguments.length));
    } finally {
      FileUtils.deleteDirectory(scratch.toFile());
    }
  }

  /** What {@code bin/whittle} starts Spark with. */
  private static SparkConf launcherSettings() throws IOException {
    Properties settings = new Properties();
    try (Reader text = Files.newBufferedReader(Launcher.HOME.resolve("conf/spark-local.conf"))) {
      settings.load(text);
    }
    SparkConf conf = new SparkConf();
    settings.stringPropertyNames().forEach(key -> conf.set(key, settings.getProperty(key)));
    return conf;
  }

  /** The shortest of some runs, in seconds. */
  public static double seconds(int runs, Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
    }
    return best;
  }

  public static void print(String format, Object... arguments) {
    System.out.println(String.format(Locale.ROOT, format, arguments));
  }
}
