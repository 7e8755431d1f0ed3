package dev.whittle.cli;

import dev.whittle.io.InputFiles;
import dev.whittle.io.JsonFile;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores a model on held-out observations. */
@Command(name = "evaluate", description = "Score a model on held-out observations, as JSON.")
final class EvaluateCommand extends Subcommand {
  @Option(names = "--model", paramLabel = "MODEL", required = true, description = "A fitted model.")
  String model = "";

  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "The observations.")
  String input = "";

  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    Path folder = job.input(model);
    ModelFormat.inspect(folder, job.hadoop());
    InputFiles files = job.inputFiles(input);
    FittedModel fitted = ModelFormat.read(job.spark(), folder, job);
    job.print(JsonFile.tree(fitted.evaluate(table.read(files, fitted, job), table.reading(), job)));
  }
}
