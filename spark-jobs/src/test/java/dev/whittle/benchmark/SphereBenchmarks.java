package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static dev.whittle.benchmark.Benchmarks.seconds;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.SphereDomain;
import dev.whittle.linalg.Matrix;
import dev.whittle.linalg.Netlib;
import dev.whittle.linalg.UpperTriangle;
import dev.whittle.space.Basis;
import dev.whittle.space.Sketcher;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.table.ReadOptions;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

  /**
   * {@code billion [ROWS]}: a whole fit with learning, beside a Spark program that sums the
   * columns.
   */
  static void billion(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    long rows = rows(arguments, 1_000_000_000);
    long distinct = Math.min(rows, 50_000_000);
    Path table = Files.createDirectory(scratch.resolve("table"));
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(parquet(spark, scratch, distinct), "*.parquet")) {
      for (Path file : files) {
        for (int copy = 0; copy < rows / distinct; copy++) {
          Files.createLink(table.resolve(copy + "-" + file.getFileName()), file);
        }
      }
    }
    Launcher whittle = Launcher.whittle(scratch, "--driver-memory", "4g");
    double[] seconds =
        new Race()
            .enter(
                "the fit",
                () ->
                    whittle
                        .run("fit --input table --degree 63 --overwrite --output model")
                        .seconds())
            .enter("a plain sum", () -> whittle.running(PlainSum.class).run("table").seconds())
            .run();
    print(
        "Over %,d rows the fit takes %.2f times as long as the sum.",
        rows / distinct * distinct, seconds[0] / seconds[1]);
  }

  /** {@code learn TABLE VALUE}: a whole fit with learning, beside a factorisation of its size. */
  static void learn(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Launcher whittle = Launcher.whittle(scratch);
    Path table = Launcher.absolute(arguments, 0);
    double[] seconds =
        new Race()
            .enter(
                "the fit",
                () ->
                    whittle
                        .run(
                            "fit --input %s --value %s --degree 63 --overwrite --output model",
                            table, arguments.get(1))
                        .seconds())
            .enter("starting Spark", () -> whittle.running(PlainSum.class).run("").seconds())
            .enter("one Cholesky factorisation", () -> Math.min(cholesky(), cholesky()))
            .run();
    print(
        "After Spark's start the fit takes as long as %.0f factorisations.",
        (seconds[0] - seconds[1]) / seconds[2]);
  }

  private static double cholesky() {
    int size = BASIS.size();
    Matrix matrix = Matrix.tabulate(size, size, (i, j) -> i == j ? size : 0.5);
    return seconds(1, () -> Netlib.onAllCores(() -> UpperTriangle.cholesky(matrix)));
  }
}
