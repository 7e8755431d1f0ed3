package dev.whittle.cli;

import dev.whittle.model.Outputs;
import dev.whittle.model.Readout;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes posterior means and standard deviations. */
@Command(
    name = "predict",
    description = "Add mean, sd (of the field) and sd_total (of a new observation) to targets.")
final class PredictCommand extends Subcommand {
  @Option(
      names = "--gradient",
      description = "Add the gradient of the mean too; on the Earth, per km.")
  boolean gradient;

  @Mixin TargetOptions targets;

  @Override
  void run(Job job) {
    targets.run(job, Readout.prediction(Outputs.DEFAULT.withGradient(gradient)));
  }
}
