package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Progress;
import dev.whittle.Setting;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.distributed.Cores;
import dev.whittle.domain.Domain;
import dev.whittle.io.JsonFile;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.input.Splits;
import dev.whittle.io.stored.Output;
import dev.whittle.option.Options;
import dev.whittle.progress.Meter;
import dev.whittle.registry.Domains;
import dev.whittle.store.ModelFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One run of a command: its streams, the files that it reads, and Spark if it needs it. */
final class Job implements Progress, AutoCloseable {
  /** Timestamps keep their date in any year, and Parquet holds them in its standard types. */
  private static final Map<String, String> TIMESTAMPS =
      Map.of(
          "spark.sql.datetime.java8API.enabled", "true",
          "spark.sql.legacy.parquet.nanosAsLong", "true",
          "spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS",
          "spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED",
          "spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED",
          "spark.sql.parquet.int96RebaseModeInRead", "CORRECTED");

  private final Map<String, @Nullable String> displaced = new HashMap<>();
  private final Consumer<String> out;
  private final Progress listener;
  private final Meter meter;
  private final List<Path> inputs = new ArrayList<>();
  private final boolean ownsSession = !sparkIsRunning();
  private @Nullable SparkSession spark;
  private @Nullable Configuration hadoop;

  Job(Consumer<String> out, Progress listener, Meter meter, boolean verbose) {
    this.out = out;
    this.listener = listener;
    this.meter = meter;
    if (ownsSession) {
      SparkLog.show(verbose);
    }
  }

  /** Whether this JVM has a Spark of another program's, or of an earlier command's caller. */
  static boolean sparkIsRunning() {
    return SparkEnv.get() != null;
  }

  /**
   * Whether this JVM is YARN's application master, which fails a job that does not start Spark
   * soon.
   */
  static boolean isYarnMaster() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Hadoop's settings as Spark would make them, for the checks that come before Spark starts. */
  static Configuration hadoopWithoutSpark() {
    return sparkIsRunning()
        ? SparkContext.getOrCreate().hadoopConfiguration()
        : SparkHadoopUtil.get().newConfiguration(new SparkConf());
  }

  Configuration hadoop() {
    if (hadoop == null) {
      hadoop = hadoopWithoutSpark();
    }
    return hadoop;
  }

  SparkSession spark() {
    if (spark == null && ownsSession) {
      HeadStart.forQueries();
    }
    return sparkForTasks();
  }

  /** The same session, for a command that seldom runs a query and has better uses for a core. */
  SparkSession sparkForTasks() {
    if (spark == null) {
      if (ownsSession) {
        HeadStart.forAlgebra();
      }
      SparkConf conf =
          new SparkConf()
              .setIfMissing("spark.app.name", "whittle")
              .setIfMissing("spark.master", "local[*]")
              // A stream of Java objects holds on to all since its last reset, and ours are large.
              .setIfMissing("spark.serializer.objectStreamReset", "1")
              .setIfMissing("spark.driver.maxResultSize", "0");
      spark =
          ownsSession
              ? SparkSession.builder().config(conf).getOrCreate()
              : SparkSession.builder().getOrCreate();
      for (Map.Entry<String, String> setting : TIMESTAMPS.entrySet()) {
        if (!spark.sparkContext().getConf().contains(setting.getKey())) {
          displace(spark, setting.getKey(), setting.getValue());
        }
      }
      // A time that states no zone is in UTC: in a file, in a folder's name and in --where.
      displace(spark, "spark.sql.session.timeZone", "UTC");
      if (spark.sparkContext().getConf().getBoolean("spark.dynamicAllocation.enabled", false)
          && spark.conf().getOption(Splits.LEAST).isEmpty()) {
        displace(spark, Splits.LEAST, Integer.toString(Cores.ofCluster(spark)));
      }
      meter.watch(spark.sparkContext());
    }
    return spark;
  }

  private void displace(SparkSession session, String key, String value) {
    displaced.put(key, session.conf().get(key, (String) null));
    session.conf().set(key, value);
  }

  /** The absolute form of a path that this job reads, and so must not replace. */
  Path input(String text) {
    Path path = Locations.resolve(text, hadoop());
    inputs.add(path);
    return path;
  }

  /** The data files that a path names, which this job must not replace. */
  InputFiles inputFiles(String text) {
    InputFiles files = InputFiles.find(text, hadoop(), this);
    inputs.addAll(files.paths());
    return files;
  }

  /** Checks an output. Name the inputs first. */
  Output output(String text, boolean overwrite) {
    return Output.claim(text, overwrite, inputs, hadoop());
  }

  /** The domain that some options name. Its files become inputs of this job. */
  Domain domain(Options options) {
    SpaceOptions.PATHS.forEach(path -> options.find(path).ifPresent(this::input));
    return Domains.open(options, this::spark, hadoop(), this);
  }

  /** The folder of a model that this release can open. Checking that needs no Spark. */
  Path model(String text) {
    Path folder = input(text);
    ModelFormat.inspect(folder, hadoop());
    return folder;
  }

  @Override
  public String name(Setting setting) {
    return Failure.flag(setting);
  }

  /** Prints a result. */
  void print(JsonNode json) {
    out.accept(JsonFile.format(json));
  }

  @Override
  public void report(Level level, String message) {
    listener.report(level, message);
  }

  /** Stops Spark, or leaves it as it was if it was running before. */
  @Override
  public void close() {
    if (spark != null && ownsSession) {
      spark.stop();
    } else if (spark != null) {
      RuntimeConfig conf = spark.conf();
      displaced.forEach(
          (key, value) -> {
            if (value == null) {
              conf.unset(key);
            } else {
              conf.set(key, value);
            }
          });
    }
  }
}
