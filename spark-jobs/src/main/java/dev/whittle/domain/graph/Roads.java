package dev.whittle.domain.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.Progress;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.Turns;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.space.NamedArrays;
import dev.whittle.table.ColumnReader;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What the forms of one network share, whatever their operator.
 *
 * @param turns null unless it is directed
 * @param traffic how many probes each link had in the fit, or empty
 */
record Roads(
    Supplier<SparkSession> spark,
    Network network,
    double maxSnap,
    GraphColumns columns,
    @Nullable Turns turns,
    double[] traffic) {
  private static final String TRAFFIC = "traffic";
  private static final String MAX_SNAP = "maxSnap";

  static Roads of(Supplier<SparkSession> spark, Graph graph, Network.Kind kind, double maxSnap) {
    Network network = new Network(graph, kind);
    return new Roads(
        spark,
        network,
        maxSnap,
        new GraphColumns(spark, network, maxSnap),
        network.isDirected() ? Turns.of(network) : null,
        new double[0]);
  }

  private Roads with(double[] probes) {
    return new Roads(
        spark, network, maxSnap, new GraphColumns(spark, network, maxSnap, probes), turns, probes);
  }

  /**
   * The same roads with the traffic of a table, if its rows are probes with headings. A second
   * count matches them by the first.
   */
  Optional<Roads> counting(Dataset<Row> table, ColumnReader reader) {
    return columns
        .traffic(table, reader)
        .flatMap(first -> with(first).columns.traffic(table, reader))
        .map(this::with);
  }

  /** The graph whose nodes are the sites. */
  Graph sites(GraphForm form) {
    return turns != null
        ? turns.graph(form.opposite())
        : network.onNodes() ? network.roads() : network.roads().lineGraph();
  }

  /** Says what a directed network has. */
  void report(Progress progress) {
    if (turns != null) {
      progress.info(
          "It has %,d directed segments, on %,d two-way and %,d one-way roads, with %,d turns"
              + " between them.",
          network.count(),
          turns.twoWayRoads(),
          network.count() - 2 * turns.twoWayRoads(),
          turns.count());
    }
  }

  static Path graphIn(Path folder) {
    return new Path(folder, "graph.parquet");
  }

  private static Path trafficIn(Path folder) {
    return new Path(folder, "traffic.parquet");
  }

  /** Writes into a model's folder, and into the description of its graph. */
  void save(ObjectNode json, Path folder, Configuration hadoop) throws IOException {
    StoredGraph.write(network.roads(), graphIn(folder), hadoop);
    json.put(MAX_SNAP, maxSnap)
        .put(TRAFFIC, traffic.length > 0)
        .put("positions", network.roads().hasPositions());
    if (traffic.length > 0) {
      NamedArrays arrays = new NamedArrays();
      arrays.put(TRAFFIC, traffic);
      ArrayFile.write(arrays, trafficIn(folder), hadoop);
    }
  }

  /** Reads what {@link #save} wrote. */
  static Roads restore(JsonNode json, Network.Kind kind, Path folder, SparkSession spark) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Graph graph = StoredGraph.read(graphIn(folder), hadoop);
    Roads roads = of(() -> spark, graph, kind, json.required(MAX_SNAP).asDouble());
    return json.path(TRAFFIC).asBoolean()
        ? roads.with(
            ArrayFile.read(trafficIn(folder), hadoop)
                .matrix(TRAFFIC, graph.links().count())
                .toArray())
        : roads;
  }
}
