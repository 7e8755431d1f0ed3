package dev.whittle.cli;

import dev.whittle.model.Readout;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes joint draws of the field. */
@Command(
    name = "sample",
    description = "Add joint draws of the field to targets, as sample_1 and so on.")
final class SampleCommand extends Subcommand {
  @Option(names = "--count", paramLabel = "K", description = "How many draws (default: 1).")
  int count = 1;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same fields (default: 0).")
  long seed;

  @Option(names = "--prior", description = "Draw from the prior, around the fitted trend.")
  boolean prior;

  @Option(
      names = "--gradient",
      description = "Add the gradient of each draw too; on the Earth, per km.")
  boolean gradient;

  @Mixin TargetOptions targets;

  @Override
  void run(Job job) {
    targets.run(job, Readout.samples(count, seed, prior, gradient));
  }
}
