package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static dev.whittle.benchmark.Benchmarks.seconds;

import dev.whittle.Progress;
import dev.whittle.cli.Run;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.SphereDomain;
import dev.whittle.fit.BoundTable;
import dev.whittle.fit.Design;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.ml.GaussianProcess;
import dev.whittle.ml.GaussianProcessModel;
import dev.whittle.space.Basis;
import dev.whittle.space.Sketcher;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.table.ReadOptions;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The reduced-rank model on the sphere, at degree 63. */
final class SphereBenchmarks {
  private static final Basis BASIS = Sphere.earth().harmonics(63);

  private SphereBenchmarks() {}

  /** Synthetic temperatures at uniformly random points, which is the worst order for the cache. */
  static Dataset<Row> synthetic(SparkSession spark, long rows, int partitions) {
    return spark
        .range(0, rows, 1, partitions)
        .selectExpr("rand(1) * 360 - 180 AS lon", "degrees(asin(2 * rand(100000) - 1)) AS lat")
        .selectExpr(
            "lon",
            "lat",
            "273 + 28 * cos(radians(lat)) * (1 + 0.1 * abs(sin(radians(2 * lon + lat)))) + 0.3 *"
                + " randn(200000) AS value");
  }

  static Path parquet(SparkSession spark, Path scratch, long rows) {
    Path path = scratch.resolve(rows + ".parquet");
    int files = (int) Math.max(spark.sparkContext().defaultParallelism(), rows / 5_000_000);
    synthetic(spark, rows, files).write().parquet(path.toString());
    return path;
  }

  static long rows(List<String> arguments, long fallback) {
    return arguments.isEmpty() ? fallback : Long.parseLong(arguments.get(0));
  }

  /** The fit's pass beside direct features and beside a plain sum. */
  static void pass(SparkSession spark, Path scratch, List<String> arguments) {
    long count = rows(arguments, 50_000_000);
    long few = 40_000;
    Dataset<Row> table = spark.read().parquet(parquet(spark, scratch, count).toString());
    Dataset<Row> small = spark.read().parquet(parquet(spark, scratch, few).toString());

    double sum =
        count / seconds(3, () -> table.selectExpr("sum(lon)", "sum(lat)", "sum(value)").first());
    double fast =
        count
            / seconds(3, () -> Pass.sketch(observations(table), BASIS.sketcher(), Progress.SILENT));
    double direct =
        few
            / seconds(
                2,
                () -> Pass.sketch(observations(small), Sketcher.general(BASIS), Progress.SILENT));
    print("plain sum           %,13.0f rows/s over %,d rows", sum, count);
    print("the fit's pass      %,13.0f rows/s over %,d rows", fast, count);
    print("features and dsyrk  %,13.0f rows/s over %,d rows", direct, few);
    print(
        "The pass is %,.0f times the direct rate, and takes %.2f times as long as the sum.",
        fast / direct, sum / fast);
  }

  private static Rows observations(Dataset<Row> table) {
    return new BoundTable(table, new SphereDomain(), Design.PLAIN, ReadOptions.DEFAULT)
        .observations(false);
  }

  /** Whole fits of a tenth of the rows and of all of them. */
  static void scale(SparkSession spark, Path scratch, List<String> arguments) {
    long count = rows(arguments, 100_000_000);
    Run.ok(
        "fit --input %s --value value --degree 31 --output %s",
        parquet(spark, scratch, 1_000_000), scratch.resolve("warm"));

    for (long rows : new long[] {count / 10, count}) {
      Path input = parquet(spark, scratch, rows);
      resetPeak();
      Run[] run = new Run[1];
      double time =
          seconds(
              1,
              () ->
                  run[0] =
                      Run.ok(
                          "fit --resolution spectral --input %s --value value --output %s",
                          input, scratch.resolve("model" + rows)));
      print(
          "%,13d rows: fit in %.1f s, peak old generation %,d MB of a %,d MB heap. %s",
          rows,
          time,
          peakMegabytes(),
          Runtime.getRuntime().maxMemory() >> 20,
          run[0].err().lines().filter(line -> line.startsWith("Read")).findFirst().orElseThrow());
    }
  }

  /**
   * A whole fit of a file and a column, in a cold JVM, beside a Cholesky factorisation of its size.
   */
  static void learn(SparkSession spark, Path scratch, List<String> arguments) {
    Object input = arguments.isEmpty() ? parquet(spark, scratch, 600_000) : arguments.get(0);
    String value = arguments.isEmpty() ? "value" : arguments.get(1);
    double fit =
        seconds(
            1,
            () ->
                System.out.print(
                    Run.ok(
                            "fit --resolution spectral --input %s --value %s --output %s",
                            input, value, scratch.resolve("model"))
                        .err()));
    int size = BASIS.size();
    double cholesky = Double.POSITIVE_INFINITY;
    for (int run = 0; run < 5; run++) {
      Matrix matrix = Matrix.tabulate(size, size, (i, j) -> i == j ? size : 0.5);
      cholesky =
          Math.min(
              cholesky, seconds(1, () -> Netlib.onAllCores(() -> UpperTriangle.cholesky(matrix))));
    }
    print(
        "The fit took %.1f s: %.0f Cholesky factorisations of %.3f s.",
        fit, fit / cholesky, cholesky);
  }

  /** Predicting a 0.25° grid, beside writing the same table from memory. */
  static void predict(SparkSession spark, Path scratch, List<String> arguments) {
    Path model = scratch.resolve("model");
    Run.ok(
        "fit --resolution spectral --input %s --value value --nu 1 --lengthscale 1 --variance 100"
            + " --noise 0.1 --output %s",
        parquet(spark, scratch, 200_000), model);
    for (String extension : List.of(".parquet", ".csv")) {
      Path predicted = scratch.resolve("grid" + extension);
      double whole =
          seconds(
              3,
              () ->
                  Run.ok(
                      "predict --model %s --grid 0.25 --overwrite --output %s", model, predicted));
      Dataset<Row> ready =
          spark.read().parquet(scratch.resolve("grid.parquet").toString()).localCheckpoint();
      Configuration hadoop = spark.sparkContext().hadoopConfiguration();
      String copy = scratch.resolve("copy" + extension).toString();
      double writing =
          seconds(3, () -> TableWriter.write(ready, Output.claim(copy, true, List.of(), hadoop)));
      print(
          "%-8s predicting and writing %.2f s, writing alone %.2f s: %.2f times",
          extension, whole, writing, whole / writing);
    }
  }

  /** {@code billion [ROWS]}: a whole fit, with learning, of rows that are generated as it reads. */
  static void billion(SparkSession spark, Path scratch, List<String> arguments) {
    long rows = rows(arguments, 1_000_000_000);
    resetPeak();
    GaussianProcessModel[] model = new GaussianProcessModel[1];
    double time =
        seconds(
            1,
            () ->
                model[0] =
                    new GaussianProcess()
                        .setResolution("spectral")
                        .fit(synthetic(spark, rows, 40)));
    print("%,d rows: fit in %.0f s, peak old generation %,d MB", rows, time, peakMegabytes());
    print(
        "%s; converged: %s. The true noise is 0.09.",
        model[0].hyperparameters(), model[0].converged());
  }

  private static Stream<MemoryPoolMXBean> oldGeneration() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getName().contains("Old"));
  }

  private static void resetPeak() {
    System.gc();
    oldGeneration().forEach(MemoryPoolMXBean::resetPeakUsage);
  }

  private static long peakMegabytes() {
    return oldGeneration().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() >> 20;
  }
}
