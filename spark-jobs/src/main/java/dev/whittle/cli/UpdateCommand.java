package dev.whittle.cli;

import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Update;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Merges new observations into a model. */
@Command(
    name = "update",
    description = "Add observations to a model, without reading the old ones.")
final class UpdateCommand extends Subcommand {
  @Mixin UpdateOptions options;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "The new observations.")
  String input = "";

  @Mixin OutputOptions output;
  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    Update update = options.update();
    Path folder = job.input(options.model);
    ModelFormat.inspect(folder, job.hadoop());
    InputFiles files = job.inputFiles(input);
    Output claimed = output.claim(job);
    FittedModel earlier = ModelFormat.read(job.spark(), folder, job);
    FittedModel model =
        update
            .apply(earlier, table.read(files, earlier, job), table.reading(), job)
            .noting("lastInput", input);
    claimed.write(staged -> ModelFormat.write(model, staged, job.hadoop()));
    job.info("Wrote %s.", Locations.show(claimed.path()));
    job.print(ModelFormat.describe(model));
  }
}
