package dev.whittle.cli;

import dev.whittle.model.ModelFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Describes a stored model. */
@Command(name = "inspect", description = "Describe a stored model, as JSON.")
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "PATH", description = "A model's folder.")
  String path = "";

  @Override
  void run(Job job) {
    job.print(ModelFormat.verify(job.input(path), job.hadoop()));
  }
}
