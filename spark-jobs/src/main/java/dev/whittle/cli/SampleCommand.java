package dev.whittle.cli;

import dev.whittle.catalog.PredictionOptions;
import dev.whittle.model.Samples;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.output.Results;

/** Writes joint draws of the field. */
final class SampleCommand implements Subcommand {
  private static final Option<Long> SEED =
      Option.of("seed", "S", OptionType.LONG)
          .orElse("0")
          .help("The same seed gives the same fields.");
  private static final Option<Boolean> PRIOR =
      Option.flag("prior").help("Draw from the prior, around the fitted trend.");
  private static final TargetOptions TARGETS = new TargetOptions(Results.EXTENSIONS);

  @Override
  public Usage usage() {
    return new Usage(
        "sample",
        "Add joint draws of the field to targets, as sample_1 and so on.",
        TARGETS.around(
            OptionGroup.of(
                "Draws",
                Samples.COUNT,
                SEED,
                PRIOR,
                PredictionOptions.GRADIENT,
                TargetOptions.WKT)),
        PathOptions.formats(Results.EXTENSIONS),
        "--model model --grid 1 --count 4 --output draws.png");
  }

  @Override
  public void run(Options options, Job job) {
    TARGETS.run(
        options,
        job,
        Samples.of(
            options.get(Samples.COUNT),
            options.get(SEED),
            options.get(PRIOR),
            options.get(PredictionOptions.GRADIENT)));
  }
}
