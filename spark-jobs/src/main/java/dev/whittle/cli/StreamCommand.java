package dev.whittle.cli;

import dev.whittle.design.BoundTable;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.job.ModelStream;
import dev.whittle.job.Update;
import dev.whittle.job.source.SourceReader;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Keeps a model up to date with a folder. */
final class StreamCommand implements Subcommand {
  private static final Option<String> INPUT =
      Option.of("input", "DIR", OptionType.TEXT)
          .required()
          .help("The folder to watch. Move files in when they are complete.");
  private static final Option<String> OUTPUT =
      Option.of("output", "MODEL", OptionType.TEXT)
          .required()
          .help("The model that is kept up to date. A restart goes on from it.");
  private static final Option<String> CHECKPOINT =
      Option.of("checkpoint", "DIR", OptionType.TEXT)
          .otherwise("the output and .checkpoint")
          .help("Which files have been seen.");
  private static final Option<String> PATTERN =
      Option.of("pattern", "GLOB", OptionType.TEXT)
          .orElse("*.{csv,tsv,gz,parquet,nc,nc4,cdf}")
          .help("The names of data files.");
  private static final Option<Integer> INTERVAL =
      Option.of("interval", "SECONDS", OptionType.atLeast(1))
          .orElse("10")
          .help("How often to look for files.");
  private static final Option<Integer> BATCH_FILES =
      Option.of("batch-files", "N", OptionType.atLeast(1))
          .orElse("1000")
          .help("The most files in one update.");
  private static final Option<Boolean> ONCE =
      Option.flag("once").help("Take the files that are there now, and stop.");

  @Override
  public Usage usage() {
    return new Usage(
        "stream",
        "Watch a folder, and add each file that appears in it to a model, exactly once.",
        TableInput.after(
            OptionGroup.of(
                "How rows join the model",
                PathOptions.MODEL,
                INPUT,
                Update.FORGET,
                Update.RELEARN,
                Update.KEEP_HISTORY),
            OptionGroup.of("Watching", OUTPUT, CHECKPOINT, PATTERN, INTERVAL, BATCH_FILES, ONCE)),
        "A model's folder, replaced after each batch, and at the end its description as JSON.",
        "--model model --input incoming --output live");
  }

  @Override
  public void run(Options options, Job job) {
    Update update = Update.of(options);
    Path start = job.input(options.get(PathOptions.MODEL));
    Path watched = job.input(options.get(INPUT));
    Output output = job.output(options.get(OUTPUT), true);
    Path log =
        Locations.resolve(
            options.find(CHECKPOINT).orElse(output.path() + ".checkpoint"), job.hadoop());
    ModelStream.Step step =
        (model, files) -> {
          String first = Locations.show(files.paths().get(0));
          BoundTable rows =
              TableInput.observations(
                  List.of(new SourceReader.Request(first, files, Options.NONE)),
                  model,
                  options,
                  job);
          if (Update.hasObservations(rows)) {
            return update.apply(model, rows, null, job);
          }
          job.warn("%s and the rest of its batch have no usable rows.", first);
          return model;
        };
    ModelStream.Watch watch =
        new ModelStream.Watch(
            watched,
            options.get(PATTERN),
            options.get(BATCH_FILES),
            options.get(ONCE) ? 0 : options.get(INTERVAL),
            log);
    job.print(
        ModelFormat.describe(new ModelStream(job.spark(), start, output, step, job).run(watch)));
  }
}
