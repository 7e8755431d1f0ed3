package dev.whittle.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.Locations;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.io.graph.StoredGraph;
import dev.whittle.space.graph.Graph;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A user's options for a graph. What is null was not given.
 *
 * @param graph the graph's file
 * @param spectrum the folder of a stored spectrum, which holds its graph too
 * @param maxSnap how many metres a longitude and latitude may lie from a road
 */
public record GraphSource(
    @Nullable String graph,
    GraphFiles.Options options,
    @Nullable String spectrum,
    @Nullable Laplacian laplacian,
    @Nullable Support on,
    @Nullable Double maxSnap) {
  /** No option at all. */
  public static final GraphSource NONE =
      new GraphSource(null, GraphFiles.Options.DEFAULT, null, null, null, null);

  /** D − W, or D^(−1/2) (D − W) D^(−1/2). */
  public enum Laplacian {
    UNNORMALIZED,
    NORMALIZED
  }

  /** Where the field lives: on the graph, or on its line graph. */
  public enum Support {
    NODES,
    SEGMENTS
  }

  /** Checks the distance. */
  public GraphSource {
    if (maxSnap != null && !(maxSnap >= 0 && Double.isFinite(maxSnap))) {
      throw new BadInputException(
          "--max-snap must be a finite number of metres, 0 or more, not %s.", maxSnap);
    }
  }

  /** The same options, with the field on the nodes or on the segments. */
  public GraphSource over(Support support) {
    return new GraphSource(graph, options, spectrum, laplacian, support, maxSnap);
  }

  boolean isGiven() {
    return Stream.of(graph, options.nodes(), spectrum, laplacian, on, maxSnap)
        .anyMatch(Objects::nonNull);
  }

  /** Reads the graph, or the spectrum's. If both are given, they must be the same graph. */
  public GraphDomain open(Supplier<SparkSession> spark, Configuration hadoop, Progress progress) {
    if (graph == null && (spectrum == null || options.nodes() != null)) {
      throw new BadInputException(
          "These options describe a graph, but there is none. Give --graph.");
    }
    if (spectrum == null) {
      return on(
          GraphFiles.read(spark, hadoop, Objects.requireNonNull(graph), options, progress), spark);
    }
    Path folder = Locations.resolve(spectrum, hadoop);
    JsonNode stored = SpectrumFormat.inspect(folder, hadoop).path("graph");
    Graph roads =
        graph == null
            ? StoredGraph.read(GraphDomain.graphIn(folder), hadoop)
            : GraphFiles.read(spark, hadoop, graph, options, progress);
    GraphDomain domain =
        new GraphDomain(
            spark,
            roads,
            agreed("laplacian", Laplacian.class, laplacian, stored),
            agreed("on", Support.class, on, stored),
            snap(),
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

  /** The domain of a graph that is at hand, under the other options. */
  public GraphDomain on(Graph roads, Supplier<SparkSession> spark) {
    return new GraphDomain(
        spark,
        roads,
        Objects.requireNonNullElse(laplacian, Laplacian.UNNORMALIZED),
        on,
        snap(),
        null);
  }

  private double snap() {
    return Objects.requireNonNullElse(maxSnap, 250.0);
  }

  private <E extends Enum<E>> E agreed(
      String option, Class<E> type, @Nullable E given, JsonNode stored) {
    E made = constant(type, stored, option);
    if (given != null && given != made) {
      throw new BadInputException(
          "The spectrum %1$s was made with --%2$s %3$s. Leave out --%2$s, or compute the spectrum"
              + " again.",
          String.valueOf(spectrum), option, key(made));
    }
    return made;
  }

  static <E extends Enum<E>> E constant(Class<E> type, JsonNode json, String field) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> key(constant).equals(json.path(field).asText()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException("The stored graph has no valid '%s'. Make it again.", field));
  }

  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
