package dev.whittle.domain.graph;

import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.rand;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.Progress;
import dev.whittle.catalog.SpaceOptions.Laplacian;
import dev.whittle.distributed.Pass;
import dev.whittle.distributed.Rows;
import dev.whittle.domain.Domain;
import dev.whittle.domain.ResolutionChoice;
import dev.whittle.domain.SiteColumns;
import dev.whittle.domain.finite.NodeSolvers;
import dev.whittle.domain.finite.SpectrumFormat;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.graph.road.Turns;
import dev.whittle.inference.site.SiteSpace;
import dev.whittle.io.JsonFile;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.solver.Solver;
import dev.whittle.space.Space;
import dev.whittle.space.Statistics;
import dev.whittle.space.Truncation;
import dev.whittle.space.nodal.NodeSketcher;
import dev.whittle.space.nodal.NodeSpace;
import dev.whittle.space.nodal.NodeSpectrum;
import dev.whittle.space.time.Period;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The nodes, the segments or the directed segments of a graph, located by their ids or by longitude
 * and latitude.
 */
public final class GraphDomain implements Domain {
  public static final String NAME = "graph";

  private static final int ROWS_PER_PARTITION = 200_000;

  private final Roads roads;
  private final GraphForm form;
  private final @Nullable Path spectrum;

  /** The forms that have been weighed on the way to this one. */
  private final Set<GraphForm> weighed;

  /** Made when it is first needed, since most rivals never are. */
  private @Nullable NodeSolvers solvers;

  GraphDomain(
      Supplier<SparkSession> spark,
      Graph graph,
      GraphForm form,
      double maxSnap,
      @Nullable Path spectrum) {
    this(Roads.of(spark, graph, form.sites(), maxSnap), form, spectrum, Set.of());
  }

  private GraphDomain(
      Roads roads, GraphForm form, @Nullable Path spectrum, Set<GraphForm> weighed) {
    this.roads = roads;
    this.form = form;
    this.spectrum = spectrum;
    this.weighed = weighed;
  }

  public static GraphDomain restore(JsonNode description, Path folder, SparkSession spark) {
    JsonNode json = description.required(NAME);
    GraphForm form = GraphForm.read(json);
    return new GraphDomain(
        Roads.restore(json, form.sites(), folder, spark),
        form,
        NodeSolvers.savedIn(folder),
        Set.of());
  }

  static NodeSpace space(Graph sites, Laplacian laplacian) {
    return NodeSpace.unweighted(
        laplacian == Laplacian.NORMALIZED ? sites.normalizedLaplacian() : sites.laplacian());
  }

  private synchronized NodeSolvers solvers() {
    if (solvers == null) {
      solvers =
          new NodeSolvers(
              space(roads.sites(form), form.laplacian()),
              roads.network().kind().plural(),
              spectrum);
    }
    return solvers;
  }

  void report(Progress progress) {
    roads.report(progress);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Space space() {
    return solvers().space();
  }

  @Override
  public Domain forColumns(ColumnReader reader) {
    return form.kind() == null && GraphColumns.namesSegments(reader)
        ? new GraphDomain(
            roads.spark(),
            roads.network().roads(),
            form.with(Network.Kind.SEGMENTS),
            roads.maxSnap(),
            null)
        : this;
  }

  @Override
  public Domain forRows(Dataset<Row> table, ColumnReader reader) {
    return roads
        .counting(table, reader)
        .<Domain>map(counted -> new GraphDomain(counted, form, spectrum, weighed))
        .orElse(this);
  }

  @Override
  public Lengthened lengthen(
      Dataset<Row> table, Options options, Map<Role, String> remembered, Progress progress) {
    ReadOptions reading = ReadOptions.of(options);
    if (!roads.network().onNodes()
        || GraphColumns.locates(new ColumnReader(table.schema(), reading, remembered))) {
      return new Lengthened(table, this);
    }
    Graph graph = roads.network().roads();
    WideTable wide = WideTable.of(table, graph.nodes(), options, remembered).orElse(null);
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
    wide.warnOfOthers(progress);
    if (wide.strangers().length == 0 || spectrum != null) {
      return new Lengthened(rows, this);
    }
    progress.warn(
        "%,d column(s) name a node that the graph lacks, such as %d. Each joins it with no"
            + " neighbour.",
        wide.strangers().length, wide.strangers()[0]);
    return new Lengthened(
        rows,
        new GraphDomain(
            roads.spark(),
            graph.withNodes(wide.strangers()),
            form.with(Network.Kind.NODES),
            roads.maxSnap(),
            null));
  }

  private OpenForms openForms(Settings settings) {
    return OpenForms.of(
        form, solvers().space().operator(), roads.turns(), spectrum != null, settings);
  }

  @Override
  public List<Variant> rivals(Settings settings) {
    Map<GraphForm, String> forms = openForms(settings).beside(form, weighed.isEmpty());
    Set<GraphForm> seen =
        Stream.concat(weighed.stream(), Stream.of(form)).collect(Collectors.toSet());
    return forms.keySet().stream()
        .filter(other -> !seen.contains(other))
        .map(
            other ->
                new Variant(
                    new GraphDomain(roads, other, null, seen),
                    Objects.requireNonNull(forms.get(other))))
        .toList();
  }

  @Override
  public Optional<Domain> tuned(Supplier<Rows> rows, Settings settings, Progress progress) {
    Turns turns = roads.turns();
    if (turns == null || rivals(settings).isEmpty()) {
      return Optional.empty();
    }
    Statistics sums =
        Pass.sketch(rows.get(), new NodeSketcher(roads.network().count()), Progress.SILENT)
            .summary();
    OpenForms open = openForms(settings);
    CouplingSearch.Choice choice =
        CouplingSearch.of(turns, solvers().space().operator(), sums, settings.learning())
            .map(search -> search.choose(open.laplacians(), open.weights()))
            .orElse(new CouplingSearch.Choice(form.laplacian(), open.weights().get(0)));
    progress.info(
        "The roads' averages favour --opposite %s and --laplacian %s.",
        choice.opposite(), OptionType.key(choice.laplacian()));
    return Optional.of(
        new GraphDomain(
            roads,
            new GraphForm(form.kind(), choice.laplacian(), choice.opposite()),
            null,
            Set.of()));
  }

  @Override
  public void examine(Dataset<Row> table, ColumnReader reader, Column values, Progress progress) {
    if (!roads.network().isDirected() && roads.network().roads().segmentCount() > 0) {
      roads
          .columns()
          .link(reader)
          .ifPresent(link -> DirectionCheck.run(roads.network(), table, link, values, progress));
    }
  }

  @Override
  public OptionalInt size() {
    return OptionalInt.of(roads.network().count());
  }

  @Override
  public Optional<SiteSpace> sites() {
    return Optional.of(solvers().sites(form.laplacian() == Laplacian.NORMALIZED));
  }

  @Override
  public Location locate(ColumnReader reader) {
    return new Location(List.of(roads.columns().index(reader)), roads.columns().names(reader));
  }

  @Override
  public void survey(Dataset<Row> table, ColumnReader reader, Progress progress) {
    roads.columns().survey(table, reader, progress);
  }

  @Override
  public Set<String> textColumns(ColumnReader reader) {
    return roads.columns().text(reader);
  }

  @Override
  public Expansion expand(
      Supplier<SparkSession> session, Truncation truncation, Progress progress) {
    NodeSpectrum pairs = solvers().spectrum(session, truncation, progress);
    GraphDomain holder = new GraphDomain(roads, form, spectrum, weighed);
    holder.solvers = solvers().holding(pairs);
    return new Expansion(solvers().space().basis(pairs, truncation), holder);
  }

  @Override
  public Solver<?> fullSolver(
      Supplier<SparkSession> session, Settings settings, Optional<Period> period) {
    return solvers().fullSolver(settings, period);
  }

  @Override
  public Optional<ResolutionChoice> suitedResolution(Settings settings) {
    return Optional.of(solvers().suitedResolution(settings));
  }

  @Override
  public Dataset<Row> randomLocations(Dataset<Long> rows, long seed) {
    return roads
        .columns()
        .sites()
        .identify(
            rows.select(floor(rand(seed).multiply(roads.network().count())).as(SiteColumns.INDEX)));
  }

  @Override
  public Dataset<Row> allLocations(SparkSession session) {
    int count = roads.network().count();
    return roads
        .columns()
        .sites()
        .identify(
            session
                .range(0, count, 1, (count - 1) / ROWS_PER_PARTITION + 1)
                .toDF(SiteColumns.INDEX));
  }

  @Override
  public Optional<SiteColumns> siteColumns() {
    return Optional.of(roads.columns().sites());
  }

  /**
   * Loops, weightless segments and directions are not in the roads' digest, but shape the graph of
   * their sites.
   */
  String fingerprint() {
    return roads.network().roads().fingerprint()
        + (roads.network().onNodes() ? "" : "-" + roads.sites(form).fingerprint());
  }

  private ObjectNode describe() {
    Graph graph = roads.network().roads();
    ObjectNode json = JsonFile.object().put("space", NAME);
    ObjectNode own =
        json.putObject(NAME).put("nodes", graph.nodeCount()).put("segments", graph.segmentCount());
    form.write(own);
    if (graph.hasAttributes()) {
      own.set(
          "attributes", JsonFile.tree(List.copyOf(roads.network().attributes().all().keySet())));
    }
    own.put("fingerprint", fingerprint());
    return json;
  }

  @Override
  public void save(ObjectNode description, Path folder, Configuration hadoop) throws IOException {
    ObjectNode json = describe();
    solvers().save(json, folder, hadoop);
    roads.save((ObjectNode) json.required(NAME), folder, hadoop);
    description.set(NAME, json.required(NAME));
  }

  @Override
  public void writeSpectrum(
      Truncation truncation, Path folder, Configuration hadoop, Progress progress)
      throws IOException {
    SpectrumFormat.write(
        solvers().spectrum(roads.spark(), truncation, progress),
        roads.network().count(),
        describe(),
        folder,
        hadoop);
    StoredGraph.write(roads.network().roads(), Roads.graphIn(folder), hadoop);
  }
}
