package dev.whittle.cli;

import dev.whittle.model.Domain;
import dev.whittle.model.Domains;
import dev.whittle.model.Resolution;
import dev.whittle.space.Truncation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The space, and the basis on it. */
final class SpaceOptions {
  @Option(names = "--space", paramLabel = "NAME", description = "The space (default: sphere).")
  String space = "sphere";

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
    return Domains.named(space);
  }

  Truncation truncation(long seed) {
    return new Truncation(features, degree, rank, seed);
  }
}
