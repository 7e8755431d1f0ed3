package dev.whittle.cli;

import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.graph.GraphFiles;
import dev.whittle.model.GraphSource;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A graph, and the operator on it. */
final class GraphOptions {
  @Option(
      names = "--graph",
      paramLabel = "FILE",
      description = "An edge list, or a DIMACS, GraphML or OpenStreetMap file.")
  @Nullable String graph;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "A table of the graph's nodes, with lon and lat.")
  @Nullable String nodes;

  @Option(
      names = "--laplacian",
      paramLabel = "KIND",
      description = "unnormalized (default) or normalized.")
  GraphSource.@Nullable Laplacian laplacian;

  @Option(
      names = "--on",
      paramLabel = "SITES",
      description = "nodes or segments (default: as the columns suggest, or else nodes).")
  GraphSource.@Nullable Support on;

  /** The options as a whole. Their files become inputs of the job, which it will not replace. */
  GraphSource source(
      Job job, @Nullable String spectrum, @Nullable Double maxSnap, boolean skipInvalid) {
    Stream.of(graph, nodes, spectrum).filter(Objects::nonNull).forEach(job::input);
    return new GraphSource(
        graph,
        new GraphFiles.Options(nodes, CsvOptions.DETECT, skipInvalid),
        spectrum,
        laplacian,
        on,
        maxSnap);
  }
}
