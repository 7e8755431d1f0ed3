package dev.whittle.cli;

import dev.whittle.model.Domain;
import dev.whittle.model.Domains;
import dev.whittle.model.Resolution;
import dev.whittle.space.Truncation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The space, and the basis on it. */
final class SpaceOptions {
  @Option(names = "--space", paramLabel = "NAME", description = "The space (default: sphere).")
  @Nullable String space;

  @Mixin GraphOptions graph = new GraphOptions();

  @Option(
      names = "--spectrum",
      paramLabel = "DIR",
      description = "Stored eigenpairs, which imply their graph.")
  @Nullable String spectrum;

  @Option(
      names = "--max-snap",
      paramLabel = "METRES",
      description = "How far a lon and lat may lie from a road (default: 250).")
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
    return Domains.chosen(
        space, graph.source(job, spectrum, maxSnap, skipInvalid), job::spark, job);
  }

  Truncation truncation(long seed) {
    return new Truncation(features, degree, rank, seed);
  }
}
