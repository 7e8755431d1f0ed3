package dev.whittle.domain.finite;

import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.rand;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.Progress;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.catalog.SpaceOptions.Support;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.Network;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.graph.Graph;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.io.JsonFile;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.linalg.sparse.SparseMatrix;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.space.Space;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  public Lengthened lengthen(
      Dataset<Row> table, Options options, Map<Role, String> remembered, Progress progress) {
    ReadOptions reading = ReadOptions.of(options);
    if (network.onSegments()
        || GraphColumns.locates(new ColumnReader(table.schema(), reading, remembered))) {
      return new Lengthened(table, this);
    }
    Set<String> named =
        Stream.of(
                reading.columns().values(),
                remembered.values(),
                options.get(TrendOptions.COVARIATES),
                options.get(TrendOptions.CATEGORICAL))
            .flatMap(Collection::stream)
            .collect(Collectors.toSet());
    WideTable wide = WideTable.of(table, network.roads().nodes(), named).orElse(null);
    if (wide == null) {
      return new Lengthened(table, this);
    }
    progress.info("Reading %,d columns as one for each node.", wide.sensors().size());
    Dataset<Row> rows =
        wide.rows(
            reading
                .columns()
                .getOrDefault(Role.VALUE, remembered.getOrDefault(Role.VALUE, Role.VALUE.key())));
    if (!remembered.isEmpty()) {
      return new Lengthened(rows, this);
    }
    if (!wide.others().isEmpty()) {
      progress.warn(
          "These columns are not nodes of the graph, and no option names them, so they are not"
              + " used: %s.",
          String.join(", ", wide.others()));
    }
    if (wide.strangers().length == 0 || solvers.isStored()) {
      return new Lengthened(rows, this);
    }
    progress.warn(
        "%,d column(s) name a node that the graph lacks, such as %d. Each joins it with no"
            + " neighbour.",
        wide.strangers().length, wide.strangers()[0]);
    return new Lengthened(
        rows,
        new GraphDomain(
            spark,
            network.roads().withNodes(wide.strangers()),
            laplacian,
            Support.NODES,
            maxSnap,
            null));
  }

  /**
   * Under D − W a node's prior variance falls with its degree, and under the normalised Laplacian
   * it hardly does.
   */
  @Override
  public Optional<Variant> rival(Settings settings) {
    SparseMatrix operator = solvers.space().operator();
    if (settings.options().has(SpaceOptions.LAPLACIAN)
        || solvers.isStored()
        || !settings.learning().given().isEmpty()
        || IntStream.range(0, operator.size())
            .allMatch(node -> operator.get(node, node) == operator.get(0, 0))) {
      return Optional.empty();
    }
    Support on = network.onSegments() ? Support.SEGMENTS : Support.NODES;
    return Optional.of(
        new Variant(
            new GraphDomain(spark, network.roads(), Laplacian.NORMALIZED, on, maxSnap, null),
            "--laplacian normalized"));
  }

  @Override
  public OptionalInt size() {
    return OptionalInt.of(sites.nodeCount());
  }

  @Override
  public Optional<SiteSpace> sites() {
    return Optional.of(solvers.sites(laplacian == Laplacian.NORMALIZED));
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
