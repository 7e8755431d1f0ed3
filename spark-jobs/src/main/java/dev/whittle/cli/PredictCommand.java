package dev.whittle.cli;

import dev.whittle.catalog.PredictionOptions;
import dev.whittle.model.Forecasts;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.output.GhrsstFile;
import dev.whittle.output.NamedFormat;
import dev.whittle.output.Results;

/** Writes posterior means and standard deviations. */
final class PredictCommand implements Subcommand {
  private static final TargetOptions TARGETS = new TargetOptions(Results.EXTENSIONS);

  @Override
  public Usage usage() {
    return new Usage(
        "predict",
        "Add mean, sd (of the field) and sd_total (of a new observation) to targets.",
        TARGETS.around(
            OptionGroup.of(
                "Results",
                PredictionOptions.GRADIENT,
                TargetOptions.WKT,
                NamedFormat.OPTION,
                GhrsstFile.ATTRIBUTE)),
        PathOptions.formats(Results.EXTENSIONS),
        "--model model --grid 0.25 --output analysis.nc");
  }

  @Override
  public void run(Options options, Job job) {
    TARGETS.runSparingSpark(options, job, Forecasts.of(options));
  }
}
