package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.when;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.distributed.Input;
import dev.whittle.domain.Domain;
import dev.whittle.domain.DomainSource;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.stored.ArrayFile;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.Matrix;
import dev.whittle.space.NamedArrays;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.edge.Complex;
import dev.whittle.space.edge.EdgeSpace;
import dev.whittle.space.edge.HodgePairs;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Role;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Flows along the edges of a graph. A row is the flow from its source to its target. */
public final class FlowDomain implements Domain {
  /** One kernel for all flows. */
  public static final String PLAIN = "flows";

  /** A kernel for each of the gradient, curl and harmonic flows. */
  public static final String HODGE = "hodge";

  public static final DomainSource SOURCE =
      new DomainSource(
          List.of(PLAIN, HODGE),
          Optional.empty(),
          GraphSource.readingAnd(SpaceOptions.TRIANGLES),
          FlowDomain::open,
          FlowDomain::restore);

  private static final String TRIANGLES = "triangles";

  private final Graph graph;
  private final int[][] triangles;
  private final EdgeSpace space;
  private final GraphColumns nodes;
  private final GraphColumns segments;

  /** The eigenflows of the model that this domain belongs to. It never computes others. */
  private final @Nullable HodgePairs stored;

  private FlowDomain(
      SparkSession spark,
      String name,
      Graph graph,
      int[][] triangles,
      @Nullable NamedArrays saved) {
    this.graph = graph;
    this.triangles = triangles;
    int[][] edges =
        IntStream.range(0, graph.segmentCount())
            .mapToObj(s -> new int[] {graph.source(s), graph.target(s)})
            .toArray(int[][]::new);
    for (int[] edge : edges) {
      if (edge[0] == edge[1]) {
        throw new BadInputException(
            "The graph has a loop at node '%s', where a flow has no direction. Leave it out.",
            graph.nodes().name(edge[0]));
      }
    }
    space = new EdgeSpace(new Complex(graph.nodeCount(), edges, triangles), name.equals(HODGE));
    stored = saved == null ? null : HodgePairs.restore(saved, space.complex());
    nodes = new GraphColumns(() -> spark, new Network(graph, Network.Kind.NODES), 0);
    segments = new GraphColumns(() -> spark, new Network(graph, Network.Kind.SEGMENTS), 0);
  }

  private FlowDomain(FlowDomain other, HodgePairs pairs) {
    this.graph = other.graph;
    this.triangles = other.triangles;
    this.space = other.space;
    this.nodes = other.nodes;
    this.segments = other.segments;
    this.stored = pairs;
  }

  /** Fills the triangles that a table lists, or else every one that the graph has. */
  private static Domain open(DomainSource.Request request) {
    if (!request.options().has(SpaceOptions.GRAPH)) {
      throw new BadInputException("--space %s needs --graph.", request.name());
    }
    SparkSession spark = request.spark().get();
    Graph graph = GraphSource.read(request);
    int[][] filled =
        request
            .options()
            .find(SpaceOptions.TRIANGLES)
            .map(file -> listed(spark, file, graph, request.progress()))
            .orElseGet(() -> cliques(graph));
    request
        .progress()
        .info(
            "Flows lie on %,d edges, whose weights are not used, and %,d filled triangles.",
            graph.segmentCount(), filled.length);
    return new FlowDomain(spark, request.name(), graph, filled, null);
  }

  private static int[][] cliques(Graph graph) {
    List<List<Integer>> higher =
        Stream.<List<Integer>>generate(ArrayList::new).limit(graph.nodeCount()).toList();
    for (int s = 0; s < graph.segmentCount(); s++) {
      higher
          .get(Math.min(graph.source(s), graph.target(s)))
          .add(Math.max(graph.source(s), graph.target(s)));
    }
    List<int[]> cliques = new ArrayList<>();
    for (int a = 0; a < higher.size(); a++) {
      for (int b : higher.get(a)) {
        for (int c : higher.get(b)) {
          if (graph.segment(a, c) >= 0) {
            cliques.add(new int[] {a, b, c});
          }
        }
      }
    }
    return cliques.toArray(int[][]::new);
  }

  private static int[][] listed(SparkSession spark, String file, Graph graph, Progress progress) {
    Dataset<Row> table =
        Tables.read(
            spark,
            InputFiles.find(file, spark.sparkContext().hadoopConfiguration(), progress),
            CsvOptions.DETECT,
            progress);
    if (table.columns().length != 3) {
      throw new BadInputException(
          "%s must have three columns, for the nodes of each triangle.", file);
    }
    List<int[]> triangles = new ArrayList<>();
    for (Row row : table.collectAsList()) {
      int[] corners = new int[3];
      for (int c = 0; c < 3; c++) {
        String id = String.valueOf(row.get(c)).strip();
        corners[c] = graph.nodes().indexOf(id);
        if (corners[c] < 0) {
          throw new BadInputException(
              "%s, triangle %s: %s. Correct it or leave it out.",
              file, row, GraphIds.unknownNode(graph, id));
        }
      }
      if (IntStream.range(0, 3)
          .anyMatch(c -> graph.segment(corners[c], corners[(c + 1) % 3]) < 0)) {
        throw new BadInputException(
            "%s: %s is not three nodes with an edge between each two. Correct it or leave it out.",
            file, row);
      }
      triangles.add(corners);
    }
    return triangles.toArray(int[][]::new);
  }

  private static Domain restore(JsonNode description, Path folder, SparkSession spark) {
    String name = description.required("space").asText();
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    NamedArrays arrays = ArrayFile.read(flowsIn(folder), hadoop);
    Matrix corners = arrays.matrix(TRIANGLES, 3);
    int[][] triangles = new int[corners.columns()][];
    Arrays.setAll(
        triangles, t -> IntStream.range(0, 3).map(c -> (int) corners.get(c, t)).toArray());
    return new FlowDomain(
        spark, name, StoredGraph.read(Roads.graphIn(folder), hadoop), triangles, arrays);
  }

  private static Path flowsIn(Path folder) {
    return new Path(folder, "flows.parquet");
  }

  @Override
  public void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {
    StoredGraph.write(graph, Roads.graphIn(folder), hadoop);
    NamedArrays arrays = new NamedArrays();
    arrays.putInts(TRIANGLES, Arrays.stream(triangles).flatMapToInt(Arrays::stream).toArray());
    Objects.requireNonNull(stored, "Every model of flows has a basis").store(arrays);
    ArrayFile.write(arrays, flowsIn(folder), hadoop);
    description
        .putObject("complex")
        .put("nodes", graph.nodeCount())
        .put("edges", graph.segmentCount())
        .put(TRIANGLES, triangles.length);
  }

  @Override
  public String name() {
    return space.compositional() ? HODGE : PLAIN;
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public Expansion expand(Supplier<SparkSession> spark, Truncation truncation, Progress progress) {
    HodgePairs pairs = stored == null ? space.pairs(truncation) : stored;
    return new Expansion(space.basis(pairs, truncation), new FlowDomain(this, pairs));
  }

  @Override
  public boolean isOriented() {
    return true;
  }

  @Override
  public Location locate(ColumnReader reader) {
    String source = reader.require(Role.SOURCE).name();
    String target = reader.require(Role.TARGET).name();
    Column segment =
        segments.index(reader.only(Map.of(Role.SOURCE, source, Role.TARGET, target))).values();
    Input tail = nodes.index(reader.only(Map.of(Role.NODE, source)));
    List<Input> ends =
        List.of(
            new Input(when(segment.lt(0), segment).otherwise(tail.values()), tail.range()),
            nodes.index(reader.only(Map.of(Role.NODE, target))));
    return new Location(ends, Map.of(Role.SOURCE, source, Role.TARGET, target));
  }

  @Override
  public Set<String> textColumns(ColumnReader reader) {
    return segments.text(
        reader.only(
            Map.of(
                Role.SOURCE,
                reader.require(Role.SOURCE).name(),
                Role.TARGET,
                reader.require(Role.TARGET).name())));
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return segments
        .sites()
        .identify(rows.select(floor(rand(seed).multiply(graph.segmentCount())).as("id")));
  }

  @Override
  public Dataset<Row> allLocations(SparkSession spark) {
    return segments.sites().identify(spark.range(graph.segmentCount()).toDF());
  }
}
