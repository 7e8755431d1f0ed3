package dev.whittle.cli;

import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.domain.Domain;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.table.Mask;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.List;
import java.util.stream.Stream;

/** Learns and saves a model. */
final class FitCommand implements Subcommand {

  @Override
  public Usage usage() {
    return new Usage(
        "fit",
        "Learn and save a model. Hyperparameters that are given are held fixed.",
        Stream.of(
                List.of(OptionGroup.of("Input", PathOptions.INPUT)),
                Catalog.FIT,
                List.of(Catalog.FILES, PathOptions.WRITING))
            .flatMap(List::stream)
            .toList(),
        "A model's folder, and its description as JSON on standard output.",
        "--input sst.nc --value sst --output model");
  }

  @Override
  public void run(Options options, Job job) {
    String input = options.get(PathOptions.INPUT);
    InputFiles files = job.inputFiles(input);
    Domain domain = job.domain(options);
    options
        .find(BasisOptions.BARRIER)
        .filter(name -> !name.equals(Mask.BUNDLED))
        .ifPresent(job::input);
    Output output = PathOptions.claim(options, job);
    FittedModel fitted =
        FittedModel.fit(TableInput.unfiltered(files, options, job), domain, options, job);
    FittedModel model = fitted.with(fitted.provenance().withInput(input));
    output.write(staged -> ModelFormat.write(model, staged, job.hadoop()));
    job.info("Wrote %s.", Locations.show(output.path()));
    job.print(ModelFormat.describe(model));
  }
}
