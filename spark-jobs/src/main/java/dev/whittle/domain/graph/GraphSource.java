package dev.whittle.domain.graph;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.DomainSource;
import dev.whittle.domain.finite.SpectrumFormat;
import dev.whittle.graph.Graph;
import dev.whittle.io.graph.EdgeColumn;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.io.graph.GraphOptions;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Opens the graph that a user's options name. */
public final class GraphSource {
  private static final List<Option<?>> READING =
      List.of(
          SpaceOptions.GRAPH,
          SpaceOptions.NODES,
          SpaceOptions.EDGE_COLUMNS,
          SpaceOptions.MATRIX,
          SpaceOptions.CRS,
          SpaceOptions.LAYER);

  public static final DomainSource SOURCE =
      new DomainSource(
          List.of(GraphDomain.NAME),
          Optional.of(SpaceOptions.GRAPH),
          readingAnd(
              SpaceOptions.SPECTRUM,
              SpaceOptions.LAPLACIAN,
              SpaceOptions.ON,
              SpaceOptions.DIRECTED,
              SpaceOptions.OPPOSITE,
              SpaceOptions.MAX_SNAP),
          GraphSource::open,
          GraphDomain::restore);

  private static final double USUAL_SNAP_METRES = 250;

  private GraphSource() {}

  /** Reads the graph, or the spectrum's. If both are given, they must be the same graph. */
  private static Domain open(DomainSource.Request request) {
    Options options = request.options();
    String graph = options.orNull(SpaceOptions.GRAPH);
    String spectrum = options.orNull(SpaceOptions.SPECTRUM);
    if (graph == null && (spectrum == null || READING.stream().anyMatch(options::has))) {
      throw new BadInputException(
          "These options describe a graph, but there is none. Give --graph or --spectrum.");
    }
    if (spectrum == null) {
      GraphForm form = GraphForm.of(options);
      GraphDomain domain =
          new GraphDomain(request.spark(), read(request), form, snap(options), null);
      domain.report(request.progress());
      return domain;
    }
    Path folder = SpectrumFormat.contents(spectrum, request.hadoop());
    JsonNode stored = SpectrumFormat.inspect(folder, request.hadoop()).path(GraphDomain.NAME);
    Graph roads =
        graph == null ? StoredGraph.read(Roads.graphIn(folder), request.hadoop()) : read(request);
    GraphForm form = GraphForm.read(stored);
    form.requireAgreement(options);
    GraphDomain domain = new GraphDomain(request.spark(), roads, form, snap(options), folder);
    if (!domain.fingerprint().equals(stored.path("fingerprint").asText())) {
      throw new BadInputException(
          "The spectrum %s is of another graph than %s: their nodes or weights differ. It has %,d"
              + " nodes and %,d segments, against %,d and %,d. Compute the spectrum again, or leave"
              + " out --graph.",
          spectrum,
          Objects.requireNonNullElse(graph, "the one in its folder"),
          stored.path("nodes").asInt(),
          stored.path("segments").asInt(),
          roads.nodeCount(),
          roads.segmentCount());
    }
    return domain;
  }

  /** Reads the file of {@code --graph}. */
  static Graph read(DomainSource.Request request) {
    Options options = request.options();
    Map<EdgeColumn, String> columns = new EnumMap<>(EdgeColumn.class);
    for (Map.Entry<EdgeColumn, String> column : options.get(SpaceOptions.EDGE_COLUMNS)) {
      if (columns.put(column.getKey(), column.getValue()) != null) {
        throw new BadInputException(
            "--edge-columns names %s twice. Name it once.", OptionType.key(column.getKey()));
      }
    }
    return GraphFiles.read(
        request.spark(),
        request.hadoop(),
        options.get(SpaceOptions.GRAPH),
        new GraphOptions(
            options.orNull(SpaceOptions.NODES),
            columns,
            options.orNull(SpaceOptions.MATRIX),
            options.orNull(SpaceOptions.CRS),
            options.orNull(SpaceOptions.LAYER),
            options.get(RowOptions.SKIP_INVALID)),
        request.progress());
  }

  /** The options that say how to read a graph, and some others. */
  static List<Option<?>> readingAnd(Option<?>... others) {
    return Stream.concat(READING.stream(), Stream.of(others)).toList();
  }

  /** The domain of a graph that is at hand. */
  public static Domain on(Graph roads, Options options, Supplier<SparkSession> spark) {
    return new GraphDomain(spark, roads, GraphForm.of(options), snap(options), null);
  }

  private static double snap(Options options) {
    return options.find(SpaceOptions.MAX_SNAP).orElse(USUAL_SNAP_METRES);
  }
}
