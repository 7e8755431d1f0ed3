package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;
import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.sqrt;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.Progress;
import dev.whittle.benchmark.Launcher.Timed;
import dev.whittle.cli.Run;
import dev.whittle.graph.Graph;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.series.SeriesKernel;
import dev.whittle.inference.series.solve.PriorDraws;
import dev.whittle.inference.site.MarkovSites;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.io.graph.GraphOptions;
import dev.whittle.kernel.Matern;
import dev.whittle.space.Field;
import dev.whittle.space.Points;
import dev.whittle.space.nodal.NodeSpace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Whole {@code bin/whittle} commands on a road graph, which the first argument names. */
final class GraphBenchmarks {
  private static final String PRIOR = "--resolution full --nu 2 --lengthscale 20 --seed 1";

  private GraphBenchmarks() {}

  /**
   * {@code roads FILE}: a synthetic field seen on a tenth of the nodes, learnt at rank 200 and at
   * full resolution within a 12 GB heap, and compared with the truth at the other nodes.
   */
  static void roads(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    String graph = Launcher.absolute(arguments, 0).toString();
    whittle(scratch, "simulate --all --truth --output all.parquet " + PRIOR, "--graph", graph);
    Dataset<Row> all = spark.read().parquet(scratch.resolve("all.parquet").toString());
    long nodes = all.count();
    whittle(
        scratch,
        "simulate --distinct --output seen.parquet --rows " + nodes / 10 + " " + PRIOR,
        "--graph",
        graph);
    Dataset<Row> unseen =
        all.join(
            spark.read().parquet(scratch.resolve("seen.parquet").toString()), "node", "left_anti");
    Timed spectrum = whittle(scratch, "spectrum --rank 200 --output spectrum", "--graph", graph);
    print("%,d nodes; 200 eigenpairs in %.1f s", nodes, spectrum.seconds());
    for (String resolution : List.of("spectral", "full")) {
      Timed fit =
          whittle(
              scratch,
              "fit --spectrum spectrum --input seen.parquet --value value --resolution",
              resolution,
              "--output",
              resolution);
      String table = scratch.resolve(resolution + ".parquet").toString();
      Timed predict = whittle(scratch, "predict --all --model " + resolution, "--output", table);
      Row scores =
          spark
              .read()
              .parquet(table)
              .join(unseen, "node")
              .agg(
                  count("sd"),
                  sqrt(avg(pow(col("mean").minus(col("truth")), 2))),
                  coverage("truth", "sd"),
                  coverage("value", "sd_total"))
              .first();
      JsonNode model = fit.json();
      print(
          "%s: fit %.1f s, predict %.1f s; nu %.3g, lengthscale %.3g",
          resolution,
          fit.seconds(),
          predict.seconds(),
          model.get("nu").asDouble(),
          model.get("lengthscale").asDouble());
      print(
          "  on %,d unseen nodes: RMSE %.3f; 95%% intervals cover %.3f of the field, %.3f of"
              + " values",
          scores.get(0), scores.get(1), scores.get(2), scores.get(3));
    }
  }

  private static Column coverage(String column, String sd) {
    return avg(abs(col(column).minus(col("mean"))).leq(col(sd).multiply(1.96)).cast("double"));
  }

  /**
   * {@code directed [SIDE]}: a synthetic town on a square grid, with a main road every eighth line
   * and two thirds of the other streets. A side of 640 gives a million directed segments.
   */
  static void directed(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    int side = arguments.isEmpty() ? 640 : Integer.parseInt(arguments.get(0));
    Dataset<Row> nodes =
        spark
            .range(0, (long) side * side, 1, 2)
            .selectExpr("id", "id % " + side + " AS x", "id div " + side + " AS y");
    nodes
        .selectExpr("id", "x * 9e-4 AS lon", "y * 9e-4 AS lat")
        .write()
        .parquet(scratch.resolve("nodes").toString());
    nodes
        .selectExpr("*", "explode(array(true, false)) AS east")
        .filter("if(east, x, y) < " + (side - 1))
        .selectExpr("*", "if(east, y, x) % 8 = 0 AS main", "rand(1) AS u")
        .filter("main OR u < 0.66")
        .selectExpr(
            "id AS source",
            "id + if(east, 1, " + side + ") AS target",
            "100 AS length",
            "if(main, 'primary', 'residential') AS highway",
            "CASE WHEN main OR u > 0.2 THEN 'no' WHEN u > 0.1 THEN 'yes' ELSE '-1' END AS oneway")
        .write()
        .parquet(scratch.resolve("edges").toString());
    String roads = " --graph edges --nodes nodes --directed";
    whittle(scratch, "simulate --all --truth --output all.parquet --opposite 0.1 " + PRIOR + roads);
    Dataset<Row> all =
        spark
            .read()
            .parquet(scratch.resolve("all.parquet").toString())
            .selectExpr(
                "source",
                "target",
                "truth",
                "value",
                "pmod(xxhash64(source, target), 10) = 0 AS seen");
    all.filter("seen").write().parquet(scratch.resolve("seen.parquet").toString());
    Timed fit = whittle(scratch, "fit --input seen.parquet --value value --output model" + roads);
    Timed predict = whittle(scratch, "predict --all --model model --output results.parquet");
    Row scores =
        spark
            .read()
            .parquet(scratch.resolve("results.parquet").toString())
            .join(all.filter("NOT seen"), new String[] {"source", "target"})
            .selectExpr(
                "sqrt(avg(pow(mean - truth, 2)))",
                "avg(cast(abs(mean - truth) < 1.96 * sd AS DOUBLE))")
            .first();
    print(
        "%,d directed segments: fit %.0f s, predict %.0f s, RMSE %.3f, coverage %.3f",
        all.count(), fit.seconds(), predict.seconds(), scores.getDouble(0), scores.getDouble(1));
  }

  /**
   * {@code steps FILE STEPS...}: a tenth of the nodes see a synthetic lasting and passing field.
   * For each number of steps, a default fit, and every node with its sd at the middle step, within
   * a 12 GB heap.
   */
  static void steps(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    String graph = Launcher.absolute(arguments, 0).toString();
    Graph roads = read(spark, graph);
    Field field = passingAndLasting(roads);
    for (String count : arguments.subList(1, arguments.size())) {
      int steps = Integer.parseInt(count);
      writeSeries(roads, field, steps, scratch.resolve("seen.csv"));
      Timed fit =
          whittle(
              scratch,
              "fit --input seen.csv --time step --output model --overwrite",
              "--graph",
              graph);
      Timed predict =
          whittle(
              scratch,
              "predict --model model --all --output all.csv --overwrite --times " + steps / 2);
      double[] truth =
          field.at(at(IntStream.range(0, roads.nodeCount()).toArray(), steps / 2)).toArray();
      double[] means = Run.column(scratch.resolve("all.csv"), "mean");
      double[] sds = Run.column(scratch.resolve("all.csv"), "sd");
      print(
          "%d steps: fit %.0f s, predict %.0f s, RMSE %.3f, coverage %.3f",
          steps,
          fit.seconds(),
          predict.seconds(),
          MathArrays.distance(means, truth) / Math.sqrt(truth.length),
          IntStream.range(0, truth.length)
                  .filter(i -> Math.abs(means[i] - truth[i]) < 1.96 * sds[i])
                  .count()
              / (double) truth.length);
    }
  }

  /** {@code series FILE STEPS TABLE}: only writes the rows that {@link #steps} fits. */
  static void series(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Graph roads = read(spark, Launcher.absolute(arguments, 0).toString());
    writeSeries(
        roads,
        passingAndLasting(roads),
        Integer.parseInt(arguments.get(1)),
        Launcher.absolute(arguments, 2));
  }

  private static Graph read(SparkSession spark, String graph) {
    return GraphFiles.read(
        () -> spark,
        spark.sparkContext().hadoopConfiguration(),
        graph,
        GraphOptions.DEFAULT,
        Progress.SILENT);
  }

  private static void writeSeries(Graph roads, Field field, int steps, Path file)
      throws IOException {
    int[] seen =
        new Random(1).ints(0, roads.nodeCount()).distinct().limit(roads.nodeCount() / 10).toArray();
    Points points = at(seen, IntStream.range(0, steps).toArray());
    Random noise = new Random(2);
    Run.csv(
        file,
        "node,step,value",
        IntStream.range(0, points.count())
            .mapToDouble(i -> roads.nodes().number((int) points.get(i, 0)))
            .toArray(),
        IntStream.range(0, points.count()).mapToDouble(i -> points.get(i, 2)).toArray(),
        Arrays.stream(field.at(points).toArray())
            .map(value -> value + noise.nextGaussian())
            .toArray());
  }

  private static Field passingAndLasting(Graph roads) {
    Hyperparameters values =
        new Hyperparameters(
            new Matern(2, 12, 25),
            1,
            Map.of(
                Parameter.TIMESCALE,
                6.0,
                Parameter.parse("lasting.variance"),
                64.0,
                Parameter.parse("lasting.lengthscale"),
                25.0));
    SeriesKernel kernel = SeriesKernel.of(values, List.of());
    SiteSpace sites =
        new MarkovSites(
            roads.laplacian(), NodeSpace.unweighted(roads.laplacian()).masses(), 0, false);
    return new PriorDraws(
        kernel, kernel.parts().stream().map(part -> sites.kernel(part.shape())).toList(), 1, 1);
  }

  /** Some nodes at each of some steps. */
  private static Points at(int[] nodes, int... steps) {
    return new Points(
        4,
        Arrays.stream(steps)
            .boxed()
            .flatMapToDouble(
                step ->
                    Arrays.stream(nodes)
                        .boxed()
                        .flatMapToDouble(node -> DoubleStream.of(node, 0, step, step)))
            .toArray());
  }

  private static Timed whittle(Path folder, String words, String... more) throws Exception {
    return Launcher.whittle(folder, "--driver-memory", "12g")
        .with(words.split(" "))
        .with(more)
        .run("");
  }
}
