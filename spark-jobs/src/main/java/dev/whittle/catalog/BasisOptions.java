package dev.whittle.catalog;

import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.option.Scope;
import dev.whittle.space.Truncation;

/** The resolution, and the basis of a reduced-rank model. */
public final class BasisOptions {

  public static final Option<Resolution> RESOLUTION =
      Option.of("resolution", "KIND", OptionType.choice(Resolution.class))
          .orElse("auto")
          .storedAt("/resolution")
          .help(
              "Reduced rank (spectral), no truncation (full), or reduced rank only where its basis"
                  + " can draw the data (auto).");

  public static final Option<String> BARRIER =
      Option.of("barrier", "land|FILE", OptionType.TEXT)
          .usedBy(Scope.NEIGHBOURS)
          .stored()
          .help(
              "Share nothing across land: the bundled mask, or a NetCDF file as --mask reads it.");

  public static final Option<Truncation.Features> FEATURES =
      Option.of("features", "KIND", OptionType.choice(Truncation.Features.class))
          .orElse("eigen")
          .usedBy(Scope.REDUCED_RANK)
          .storedAt("/basis/features")
          .help("Eigenfunctions, or random Fourier features.");

  public static final Option<Integer> DEGREE =
      Option.of("degree", "L", OptionType.atLeast(0))
          .otherwise("63 on the sphere")
          .usedBy(Scope.REDUCED_RANK)
          .storedAt("/basis/degree")
          .help("The last level of the basis, such as harmonics of degree 0 to L.");

  public static final Option<Integer> RANK =
      Option.of("rank", "M", OptionType.atLeast(1))
          .usedBy(Scope.REDUCED_RANK)
          .storedAt("/basis/rank")
          .help("The number of basis functions.");

  public static final Option<Long> SEED =
      Option.of("seed", "S", OptionType.LONG)
          .orElse("0")
          .usedBy(Scope.RANDOM_FEATURES)
          .storedAt("/basis/seed")
          .help("The seed of random features.");

  private BasisOptions() {}

  /** The basis that some options ask for. */
  public static Truncation truncation(Options options) {
    return new Truncation(
        options.get(FEATURES), options.orNull(DEGREE), options.orNull(RANK), options.get(SEED));
  }

  /** Options that ask for exactly this basis. */
  public static Options with(Options options, Truncation basis) {
    return options
        .with(FEATURES, basis.features())
        .with(DEGREE, basis.degree())
        .with(RANK, basis.rank())
        .with(SEED, basis.seed());
  }
}
