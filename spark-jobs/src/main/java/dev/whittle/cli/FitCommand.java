package dev.whittle.cli;

import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.domain.Domain;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.Mask;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.source.FirstGuesses;
import dev.whittle.job.source.Source;
import dev.whittle.job.source.SourceReader;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Learns and saves a model. */
final class FitCommand implements Subcommand {

  private static final Option<String> REJECTED =
      Option.of("rejected", "PATH", OptionType.TEXT)
          .help("Where to write the rows that the check sets aside: .csv, .parquet or .geojson.");

  @Override
  public Usage usage() {
    return new Usage(
        "fit",
        "Learn and save a model. Hyperparameters that are given are held fixed.",
        Stream.of(
                List.of(OptionGroup.of("Input", InputOptions.INPUT, InputOptions.WITH, REJECTED)),
                Catalog.FIT,
                List.of(Catalog.FILES, PathOptions.WRITING))
            .flatMap(List::stream)
            .toList(),
        "A model's folder, and its description as JSON on standard output.",
        "--input sst.nc --value sst --output model");
  }

  @Override
  public void run(Options options, Job job) {
    List<SourceReader.Request> inputs = InputOptions.find(options, job);
    options.find(BlendOptions.FIRST_GUESS).ifPresent(job::input);
    Domain domain = job.domain(options);
    options
        .find(BasisOptions.BARRIER)
        .filter(name -> !name.equals(Mask.BUNDLED))
        .ifPresent(job::input);
    Output output = PathOptions.claim(options, job);
    Optional<Output> rejected =
        options
            .find(REJECTED)
            .map(path -> PathOptions.claim(REJECTED, options, job, TableWriter.EXTENSIONS));
    Source source = TableInput.observations(inputs, options, job);
    List<Dataset<Row>> setAside = new ArrayList<>();
    FittedModel fitted =
        FittedModel.fit(
            source.table(),
            domain,
            source.options(),
            FirstGuesses.open(
                job.spark(), options, rejected.isPresent() ? setAside::add : null, job),
            job);
    FittedModel model = fitted.with(fitted.provenance().withInput(source.name()));
    rejected.ifPresent(
        path -> {
          TableWriter.write(setAside.get(0), path);
          job.info("Wrote %s.", Locations.show(path.path()));
        });
    output.write(staged -> ModelFormat.write(model, staged, job.hadoop()));
    job.info("Wrote %s.", Locations.show(output.path()));
    job.print(ModelFormat.describe(model));
  }
}
