package dev.whittle.cli;

import dev.whittle.model.ModelFormat;
import dev.whittle.model.SpectrumFormat;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Describes a stored model or spectrum. */
@Command(name = "inspect", description = "Describe a stored model or spectrum, as JSON.")
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "PATH", description = "Its folder.")
  String path = "";

  @Override
  void run(Job job) {
    Path folder = job.input(path);
    job.print(
        SpectrumFormat.isIn(folder, job.hadoop())
            ? SpectrumFormat.inspect(folder, job.hadoop())
            : ModelFormat.verify(folder, job.hadoop()));
  }
}
