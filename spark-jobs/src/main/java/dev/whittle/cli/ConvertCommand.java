package dev.whittle.cli;

import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.TableWriter;
import dev.whittle.model.Conversion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes observations as a fit would read them. */
@Command(name = "convert", description = "Write observations exactly as fit would read them.")
final class ConvertCommand extends Subcommand {
  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "Observations: a file, a folder or a glob.")
  String input = "";

  @Mixin OutputOptions output;
  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    InputFiles files = job.inputFiles(input);
    Output claimed = output.claim(job, TableWriter.EXTENSIONS);
    TableWriter.write(Conversion.of(table.read(files, job), table.reading(), job), claimed);
    job.info("Wrote %s.", Locations.show(claimed.path()));
  }
}
