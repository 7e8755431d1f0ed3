package dev.whittle.report;

import dev.whittle.draw.Chart;
import dev.whittle.draw.NetworkLayer;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.Turns;
import dev.whittle.kernel.Matern;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Readout;
import dev.whittle.model.ResultColumn;
import dev.whittle.model.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * The spectrum and the kernel of a model on a graph.
 *
 * @param graph the graph whose nodes carry the field: the roads, their line graph, or their turns
 */
record GraphCurves(FittedModel model, Network network, Graph graph) {
  private static final int POINTS = 160;
  private static final int CENTRES = 200;
  private static final int MOST_STEPS = 60;
  private static final int MOST_REACHED = 10_000;
  private static final int MOST_NUMBERS = 4_000_000;

  static GraphCurves of(FittedModel model, Network network) {
    return new GraphCurves(
        model,
        network,
        switch (network.kind()) {
          case NODES -> network.roads();
          case SEGMENTS -> network.roads().lineGraph();
          case LINKS -> Turns.of(network).graph(0);
        });
  }

  /** S(λ) / S(0), for two decades on each side of its corner at λ = 2 / κ². */
  Chart spectrum() {
    Matern kernel = model.summary().hyperparameters().kernel();
    double corner = 2 / (kernel.lengthscale() * kernel.lengthscale());
    double[] eigenvalues =
        IntStream.rangeClosed(0, POINTS)
            .mapToDouble(i -> corner * Math.pow(10, 4.0 * i / POINTS - 2))
            .toArray();
    double[] density =
        Arrays.stream(eigenvalues).map(lambda -> Math.exp(kernel.logDensity(lambda, 0))).toArray();
    return new Chart(
        new Chart.Axis("eigenvalue of the Laplacian", true),
        new Chart.Axis("relative variance", true),
        List.of(new Chart.Series("this model", Chart.Style.LINE, eigenvalues, density)));
  }

  /**
   * The correlation by the number of steps between two nodes. A graph's kernel has no formula in
   * distance, so this averages over pairs of nodes in draws of the model's own prior.
   */
  Chart correlation(SparkSession spark, View view) {
    Readout prior =
        Samples.of(Math.max(8, Math.min(100, MOST_NUMBERS / graph.nodeCount())), 0, true, false);
    Predictions drawn =
        Predictions.of(
            model,
            prior,
            model.bind(view.complete(model.domain().allLocations(spark)), view.reading(model)));
    List<String> names = ResultColumn.names(drawn.added());
    float[][] draws =
        NetworkLayer.collect(network, drawn.table(), drawn.rows().site(), names, new int[0])
            .sites();
    double[] steps = correlations(graph.laplacian(), centred(draws));
    return new Chart(
        new Chart.Axis(network.onNodes() ? "nodes apart" : "segments apart", false),
        new Chart.Axis("mean correlation", false),
        List.of(
            new Chart.Series(
                names.size() + " draws of the prior",
                Chart.Style.LINE,
                IntStream.range(0, steps.length).asDoubleStream().toArray(),
                steps)));
  }

  /** Each node's draws on the latent scale, less their mean, which holds the trend. */
  private double[][] centred(float[][] draws) {

    return IntStream.range(0, graph.nodeCount())
        .mapToObj(
            node -> {
              double[] own = Arrays.stream(draws).mapToDouble(draw -> draw[node]).toArray();
              double mean = Arrays.stream(own).average().orElseThrow();
              return Arrays.stream(own).map(value -> value - mean).toArray();
            })
        .toArray(double[][]::new);
  }

  /** Searches outward from nodes spread over the graph. */
  private static double[] correlations(SparseMatrix links, double[][] draws) {
    double[] products = new double[MOST_STEPS + 1];
    double[] squares = new double[MOST_STEPS + 1];
    for (int centre = 0; centre < draws.length; centre += 1 + draws.length / CENTRES) {
      Set<Integer> reached = new HashSet<>(Set.of(centre));
      List<Integer> ring = List.of(centre);
      for (int step = 0; step <= MOST_STEPS && reached.size() < MOST_REACHED; step++) {
        List<Integer> next = new ArrayList<>();
        for (int node : ring) {
          for (int k = 0;
              k < draws[node].length && !Double.isNaN(draws[centre][0] + draws[node][0]);
              k++) {
            products[step] += 2 * draws[centre][k] * draws[node][k];
            squares[step] += draws[centre][k] * draws[centre][k] + draws[node][k] * draws[node][k];
          }
          links.columnsOf(node).filter(reached::add).forEach(next::add);
        }
        ring = next;
      }
    }
    return IntStream.rangeClosed(0, MOST_STEPS)
        .takeWhile(step -> squares[step] > 0)
        .mapToDouble(step -> products[step] / squares[step])
        .toArray();
  }
}
