package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.ModelStream;
import dev.whittle.model.Update;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Keeps a model up to date with a folder. */
@Command(
    name = "stream",
    description = "Watch a folder, and add each file that appears in it to a model, exactly once.")
final class StreamCommand extends Subcommand {
  @Mixin UpdateOptions options;

  @Option(
      names = "--input",
      paramLabel = "DIR",
      required = true,
      description = "The folder to watch. Move files in when they are complete.")
  String input = "";

  @Option(
      names = "--output",
      paramLabel = "MODEL",
      required = true,
      description = "The model that is kept up to date. A restart goes on from it.")
  String output = "";

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Which files have been seen (default: the output and .checkpoint).")
  @Nullable String checkpoint;

  @Option(
      names = "--pattern",
      paramLabel = "GLOB",
      description = "The names of data files (default: those with usual extensions).")
  String pattern = "*.{csv,tsv,gz,parquet,nc,nc4,cdf}";

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "How often to look for files (default: 10).")
  int seconds = 10;

  @Option(
      names = "--batch-files",
      paramLabel = "N",
      description = "The most files in one update (default: 1000).")
  int batchFiles = 1000;

  @Option(names = "--once", description = "Take the files that are there now, and stop.")
  boolean once;

  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    Update update = options.update();
    if (seconds < 1 || batchFiles < 1) {
      throw new BadInputException("--interval and --batch-files must be 1 or more.");
    }
    Path start = job.input(options.model);
    Path watched = job.input(input);
    Output claimed = job.output(output, true);
    Path log =
        Locations.resolve(
            Objects.requireNonNullElse(checkpoint, claimed.path() + ".checkpoint"), job.hadoop());
    ModelStream.Step step =
        (model, files) -> {
          Dataset<Row> rows = table.read(files, model, job);
          if (Update.hasObservations(model, rows, table.reading())) {
            return update.apply(model, rows, table.reading(), job);
          }
          job.warn(
              "%s and the rest of its batch have no usable rows.",
              Locations.show(files.paths().get(0)));
          return model;
        };
    ModelStream.Watch watch =
        new ModelStream.Watch(watched, pattern, batchFiles, once ? 0 : seconds, log);
    FittedModel last = new ModelStream(job.spark(), start, claimed, step, job).run(watch);
    job.print(ModelFormat.describe(last));
  }
}
