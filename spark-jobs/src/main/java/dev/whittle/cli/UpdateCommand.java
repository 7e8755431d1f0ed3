package dev.whittle.cli;

import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.job.Update;
import dev.whittle.job.source.SourceReader;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Merges new observations into a model. */
final class UpdateCommand implements Subcommand {

  @Override
  public Usage usage() {
    return new Usage(
        "update",
        "Add observations to a model, without reading the old ones.",
        TableInput.after(
            OptionGroup.of(
                "How rows join the model",
                PathOptions.MODEL,
                InputOptions.INPUT,
                InputOptions.WITH,
                Update.FORGET,
                Update.RELEARN,
                Update.KEEP_HISTORY),
            PathOptions.WRITING),
        "A model's folder, and its description as JSON on standard output.",
        "--model model --input today.nc --output updated");
  }

  @Override
  public void run(Options options, Job job) {
    String input = String.join(", ", options.get(InputOptions.INPUT));
    Path folder = job.model(options.get(PathOptions.MODEL));
    List<SourceReader.Request> inputs = InputOptions.find(options, job);
    Output output = PathOptions.claim(options, job);
    FittedModel earlier = ModelFormat.read(job.spark(), folder, job);
    FittedModel model =
        Update.of(options)
            .apply(earlier, TableInput.observations(inputs, earlier, options, job), input, job);
    output.write(staged -> ModelFormat.write(model, staged, job.hadoop()));
    job.info("Wrote %s.", Locations.show(output.path()));
    job.print(ModelFormat.describe(model));
  }
}
