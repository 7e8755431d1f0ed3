package dev.whittle.cli;

import dev.whittle.model.Domain;
import dev.whittle.model.Domains;
import dev.whittle.model.GraphSource;
import dev.whittle.model.Resolution;
import dev.whittle.space.Truncation;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The space, and the basis on it. */
final class SpaceOptions {
  @Option(
      names = "--space",
      paramLabel = "NAME",
      description =
          "The space: sphere (default), tangent, torus:2, so:3, circle*euclidean:1 and more.")
  @Nullable String space;

  @Mixin GraphOptions graph = new GraphOptions();

  @Option(names = "--mesh", paramLabel = "FILE", description = "An OBJ, PLY, OFF or STL file.")
  @Nullable String mesh;

  @Option(
      names = "--triangles",
      paramLabel = "FILE",
      description = "For flows, the three nodes of each filled triangle (default: all are filled).")
  @Nullable String triangles;

  @Option(
      names = "--spectrum",
      paramLabel = "DIR",
      description = "Stored eigenpairs, which imply their graph or mesh.")
  @Nullable String spectrum;

  @Option(
      names = "--max-snap",
      paramLabel = "METRES",
      description =
          "How far a lon and lat may lie from a road (default: 250), or x, y and z from a mesh, in"
              + " its units.")
  @Nullable Double maxSnap;

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  @Option(
      names = "--degree",
      paramLabel = "L",
      description = "Harmonics of degree 0 to L (default: 63).")
  @Nullable Integer degree;

  @Option(names = "--rank", paramLabel = "M", description = "The number of basis functions.")
  @Nullable Integer rank;

  @Option(names = "--features", paramLabel = "KIND", description = "eigen (default) or random.")
  Truncation.Features features = Truncation.Features.EIGEN;

  @Option(
      names = "--resolution",
      paramLabel = "KIND",
      description = "spectral (reduced rank; the default) or full.")
  Resolution resolution = Resolution.SPECTRAL;

  Domain domain(Job job) {
    OptionSpec lenient = command == null ? null : command.findOption("--skip-invalid");
    boolean skipInvalid = lenient != null && lenient.<Boolean>getValue();
    Stream.of(mesh, triangles).filter(Objects::nonNull).forEach(job::input);
    GraphSource source = graph.source(job, spectrum, maxSnap, skipInvalid);
    return Domains.chosen(new Domains.Choice(space, source, mesh, triangles), job::spark, job);
  }

  Truncation truncation(long seed) {
    return new Truncation(features, degree, rank, seed);
  }
}
