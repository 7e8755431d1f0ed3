package dev.whittle.cli;

import dev.whittle.model.FittedModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Writes posterior means and standard deviations. */
@Command(
    name = "predict",
    description = "Add mean, sd (of the field) and sd_total (of a new observation) to targets.")
final class PredictCommand extends Subcommand {
  @Mixin TargetOptions targets;

  @Override
  void run(Job job) {
    FittedModel.Outputs outputs = FittedModel.Outputs.DEFAULT;
    targets.run(
        job, outputs.names(), (model, rows, reading) -> model.predict(rows, reading, outputs));
  }
}
