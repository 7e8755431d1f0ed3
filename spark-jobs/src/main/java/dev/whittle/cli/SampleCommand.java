package dev.whittle.cli;

import dev.whittle.model.FittedModel;
import java.util.List;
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

  @Mixin TargetOptions targets;

  @Override
  void run(Job job) {
    List<String> names = FittedModel.sampleNames(count);
    targets.run(
        job, names, (model, rows, reading) -> model.sample(rows, reading, names, seed, prior));
  }
}
