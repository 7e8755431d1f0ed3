package dev.whittle.benchmark;

import static dev.whittle.benchmark.Benchmarks.print;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Whole commands beside other libraries, whose times leave out Python's start and their files. */
final class PeerBenchmarks {
  /** A peer is stopped once it has taken this many times as long as Whittle. */
  private static final double PATIENCE =
      Double.parseDouble(System.getProperty("whittle.patience", "100"));

  private PeerBenchmarks() {}

  /** {@code gpboost TRAIN TEST VALUE [--time COLUMN]}: a default fit and its predictions. */
  static void gpboost(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Launcher whittle = Launcher.whittle(scratch);
    Launcher python = Launcher.python(scratch, "gpboost_peer.py");
    // A missing package should show before Whittle's fit, not after it.
    python.run("--help");
    Path train = Launcher.absolute(arguments, 0);
    Path test = Launcher.absolute(arguments, 1);
    String value = arguments.get(2);
    String options = String.join(" ", arguments.subList(3, arguments.size()));
    Deque<Double> ours = new ArrayDeque<>();
    double[] seconds =
        new Race()
            .enter(
                "Whittle's fit and predict",
                () -> {
                  ours.push(
                      whittle
                              .run(
                                  "fit --input %s --value %s --overwrite --output model " + options,
                                  train,
                                  value)
                              .seconds()
                          + whittle
                              .run(
                                  "predict --model model --input %s --overwrite --output"
                                      + " results.csv",
                                  test)
                              .seconds());
                  return ours.element();
                })
            .enter(
                "GPBoost's",
                () ->
                    gpboost(
                        python.runFor(
                            PATIENCE * ours.element(), "%s %s %s " + options, train, test, value),
                        PATIENCE * ours.element()))
            .run();
    print(
        "Whittle takes %.3f of GPBoost's time. Its scores: %s",
        seconds[0] / seconds[1], whittle.run("evaluate --model model --input %s", test).json());
  }

  private static double gpboost(Optional<Launcher.Timed> run, double limit) throws Exception {
    if (run.isEmpty()) {
      print("GPBoost was stopped after %.0f s, so its time is only a bound.", limit);
      return limit;
    }
    JsonNode result = run.get().json();
    print("GPBoost: %s", result);
    return result.get("fitSeconds").asDouble() + result.get("predictSeconds").asDouble();
  }

  /** {@code spectrum FILE.gr [RANK]}: a graph's smallest eigenpairs, beside SciPy's. */
  static void spectrum(SparkSession spark, Path scratch, List<String> arguments) throws Exception {
    Launcher whittle = Launcher.whittle(scratch);
    Launcher python = Launcher.python(scratch, "scipy_peer.py");
    Path graph = Launcher.absolute(arguments, 0);
    String rank = arguments.size() > 1 ? arguments.get(1) : "200";
    JsonNode[] found = new JsonNode[2];
    double[] seconds =
        new Race()
            .enter(
                "Whittle's spectrum",
                () -> {
                  Launcher.Timed run =
                      whittle.run(
                          "spectrum --graph %s --rank %s --overwrite --output spectrum",
                          graph, rank);
                  found[0] = run.json();
                  return run.seconds();
                })
            .enter(
                "SciPy's eigsh",
                () -> {
                  found[1] = python.run("%s %s", graph, rank).json();
                  return found[1].get("seconds").asDouble();
                })
            .run();
    double worst = 0;
    for (int j = 0; j < found[1].get("values").size(); j++) {
      double expected = found[1].get("values").get(j).asDouble();
      double error = Math.abs(found[0].get("eigenvalues").get(j).asDouble() - expected);
      worst = Math.max(worst, expected > 1e-12 ? error / expected : error);
    }
    print(
        "That is %.2f of the time of SciPy %s. The largest relative difference is %.1e, and the"
            + " largest residual %.1e.",
        seconds[0] / seconds[1],
        found[1].get("version").asText(),
        worst,
        found[0].get("largestResidual").asDouble());
  }
}
