package dev.whittle.domain.finite;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.DomainSource;
import dev.whittle.graph.Graph;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** Opens the graph that a user's options name. */
public final class GraphSource {
  public static final DomainSource SOURCE =
      new DomainSource(
          List.of(GraphDomain.NAME),
          Optional.of(SpaceOptions.GRAPH),
          List.of(
              SpaceOptions.GRAPH,
              SpaceOptions.NODES,
              SpaceOptions.SPECTRUM,
              SpaceOptions.LAPLACIAN,
              SpaceOptions.ON,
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
    if (graph == null && (spectrum == null || options.has(SpaceOptions.NODES))) {
      throw new BadInputException(
          "These options describe a graph, but there is none. Give --graph or --spectrum.");
    }
    if (spectrum == null) {
      return on(read(request), options, request.spark());
    }
    Path folder = Locations.resolve(spectrum, request.hadoop());
    JsonNode stored = SpectrumFormat.inspect(folder, request.hadoop()).path(GraphDomain.NAME);
    Graph roads =
        graph == null
            ? StoredGraph.read(GraphDomain.graphIn(folder), request.hadoop())
            : read(request);
    GraphDomain domain =
        new GraphDomain(
            request.spark(),
            roads,
            agreed(SpaceOptions.LAPLACIAN, options, stored),
            agreed(SpaceOptions.ON, options, stored),
            snap(options),
            folder);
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
    return GraphFiles.read(
        request.spark(),
        request.hadoop(),
        options.get(SpaceOptions.GRAPH),
        new GraphFiles.Options(
            options.orNull(SpaceOptions.NODES),
            CsvOptions.DETECT,
            options.get(RowOptions.SKIP_INVALID)),
        request.progress());
  }

  /** The domain of a graph that is at hand. */
  public static Domain on(Graph roads, Options options, Supplier<SparkSession> spark) {
    return new GraphDomain(
        spark,
        roads,
        options.get(SpaceOptions.LAPLACIAN),
        options.orNull(SpaceOptions.ON),
        snap(options),
        null);
  }

  private static double snap(Options options) {
    return options.find(SpaceOptions.MAX_SNAP).orElse(USUAL_SNAP_METRES);
  }

  /** A spectrum's own choice, which the user's must not contradict. */
  private static <E extends Enum<E>> E agreed(Option<E> option, Options options, JsonNode stored) {
    E made = stored(option, stored);
    if (options.has(option) && !options.get(option).equals(made)) {
      throw new BadInputException(
          "The spectrum %1$s was made with %2$s %3$s. Leave out %2$s, or compute the spectrum"
              + " again.",
          options.get(SpaceOptions.SPECTRUM), option.flag(), OptionType.key(made));
    }
    return made;
  }

  static <T> T stored(Option<T> option, JsonNode graph) {
    try {
      return option.read(option.key(), List.of(graph.path(option.key()).asText()));
    } catch (BadInputException e) {
      throw new BadInputException(
              "The stored graph has no valid '%s'. Make it again.", option.key())
          .because(e);
    }
  }
}
