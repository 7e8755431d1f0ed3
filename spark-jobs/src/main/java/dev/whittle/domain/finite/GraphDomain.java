package dev.whittle.domain.finite;

import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.rand;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.Progress;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.catalog.SpaceOptions.Support;
import dev.whittle.domain.Domain;
import dev.whittle.domain.Network;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.graph.Graph;
import dev.whittle.io.JsonFile;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.option.OptionType;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.table.ColumnReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The nodes or the segments of a graph, located by their ids or by longitude and latitude. */
public final class GraphDomain implements Domain {
  public static final String NAME = "graph";

  private static final int ROWS_PER_PARTITION = 200_000;

  private final Supplier<SparkSession> spark;
  private final Network network;
  private final Laplacian laplacian;

  /** Whether the user, or a stored spectrum, has chosen between nodes and segments. */
  private final boolean settled;

  private final double maxSnap;

  /** The graph whose nodes are this domain's points: the roads, or their line graph. */
  private final Graph sites;

  private final NodeSolvers solvers;
  private final GraphColumns columns;

  GraphDomain(
      Supplier<SparkSession> spark,
      Graph roads,
      Laplacian laplacian,
      @Nullable Support on,
      double maxSnap,
      @Nullable Path spectrum) {
    this.spark = spark;
    this.laplacian = laplacian;
    this.maxSnap = maxSnap;
    settled = on != null;
    network = new Network(roads, on == Support.SEGMENTS);
    sites = network.onSegments() ? roads.lineGraph() : roads;
    SparseMatrix matrix =
        laplacian == Laplacian.NORMALIZED ? sites.normalizedLaplacian() : sites.laplacian();
    solvers = new NodeSolvers(NodeSpace.unweighted(matrix), spectrum);
    columns = new GraphColumns(spark, network, sites, maxSnap);
  }

  private GraphDomain(GraphDomain other, NodeSolvers solvers) {
    this.spark = other.spark;
    this.network = other.network;
    this.laplacian = other.laplacian;
    this.settled = other.settled;
    this.maxSnap = other.maxSnap;
    this.sites = other.sites;
    this.columns = other.columns;
    this.solvers = solvers;
  }

  public static GraphDomain restore(JsonNode description, Path folder, SparkSession spark) {
    JsonNode json = description.required(NAME);
    return new GraphDomain(
        () -> spark,
        StoredGraph.read(graphIn(folder), spark.sparkContext().hadoopConfiguration()),
        GraphSource.stored(SpaceOptions.LAPLACIAN, json),
        GraphSource.stored(SpaceOptions.ON, json),
        json.required("maxSnap").asDouble(),
        NodeSolvers.savedIn(folder));
  }

  static Path graphIn(Path folder) {
    return new Path(folder, "graph.parquet");
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return solvers.space();
  }

  @Override
  public Domain forColumns(ColumnReader reader) {
    return !settled && GraphColumns.namesSegments(reader)
        ? new GraphDomain(spark, network.roads(), laplacian, Support.SEGMENTS, maxSnap, null)
        : this;
  }

  @Override
  public Location locate(ColumnReader reader) {
    return new Location(List.of(columns.index(reader)), reader.columnsOf(columns.roles(reader)));
  }

  @Override
  public void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    columns.survey(table, reader, progress);
  }

  @Override
  public Set<String> textColumns(ColumnReader reader) {
    return columns.text(reader);
  }

  @Override
  public Expansion expand(SparkSession session, Truncation truncation, Progress progress) {
    NodeSpectrum spectrum = solvers.spectrum(() -> session, truncation, progress);
    return new Expansion(
        solvers.space().basis(spectrum, truncation),
        new GraphDomain(this, solvers.holding(spectrum)));
  }

  @Override
  public Solver<?> fullSolver(SparkSession session, Settings settings, Optional<Period> period) {
    return solvers.fullSolver(settings, period);
  }

  @Override
  public Optional<ResolutionChoice> suitedResolution(Settings settings) {
    return Optional.of(solvers.suitedResolution(settings));
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return columns.describe(rows.select(floor(rand(seed).multiply(sites.nodeCount())).as("id")));
  }

  @Override
  public Dataset<Row> allLocations(SparkSession session) {
    int count = sites.nodeCount();
    return columns.describe(
        session.range(0, count, 1, (count - 1) / ROWS_PER_PARTITION + 1).toDF());
  }

  @Override
  public Optional<Network> network() {
    return Optional.of(network);
  }

  /** Loops and weightless segments are not in the roads' digest, but shape the line graph. */
  String fingerprint() {
    return network.roads().fingerprint() + (network.onSegments() ? "-" + sites.fingerprint() : "");
  }

  private ObjectNode describe() {
    ObjectNode json = JsonFile.object().put("space", NAME);
    json.putObject(NAME)
        .put("nodes", network.roads().nodeCount())
        .put("segments", network.roads().segmentCount())
        .put("on", OptionType.key(network.onSegments() ? Support.SEGMENTS : Support.NODES))
        .put("laplacian", OptionType.key(laplacian))
        .put("fingerprint", fingerprint());
    return json;
  }

  @Override
  public void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {
    ObjectNode json = describe();
    StoredGraph.write(network.roads(), graphIn(folder), hadoop);
    solvers.save(json, folder, hadoop);
    description.set(NAME, ((ObjectNode) json.required(NAME)).put("maxSnap", maxSnap));
  }

  @Override
  public void writeSpectrum(
      Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException {
    NodeSpectrum spectrum = solvers.spectrum(spark, truncation, progress);
    SpectrumFormat.write(spectrum, sites.nodeCount(), describe(), folder, hadoop);
    StoredGraph.write(network.roads(), graphIn(folder), hadoop);
  }
}
