package dev.whittle.cli;

import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.Domain;
import dev.whittle.model.FittedModel;
import dev.whittle.model.FurtherParameters;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Settings;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Learns and saves a model. */
@Command(
    name = "fit",
    description = "Learn and save a model. Hyperparameters that are given are held fixed.")
final class FitCommand extends Subcommand {
  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "Observations: a file, a folder or a glob.")
  String input = "";

  @Mixin OutputOptions output;
  @Mixin SpaceOptions space;
  @Mixin KernelOptions kernel;

  @Option(
      names = "--mean",
      paramLabel = "KIND",
      description = "constant (estimated; the default) or zero.")
  Mean mean = Mean.CONSTANT;

  @Option(
      names = "--covariates",
      paramLabel = "COL",
      split = ",",
      description = "Columns of the trend. Text is categorical.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--categorical",
      paramLabel = "COL",
      split = ",",
      description = "Covariates that are categorical although they hold numbers.")
  List<String> categorical = new ArrayList<>();

  @Mixin ResponseOptions response;

  @Option(
      names = "--hyperprior",
      paramLabel = "NAME=MEDIAN[:SD]",
      split = ",",
      description = "A log-normal prior, with the sd of the logarithm (default: 1).")
  List<String> hyperpriors = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of random features (default: 0).")
  long seed;

  @Mixin TuningOptions tuning;
  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    InputFiles files = job.inputFiles(input);
    Domain domain = space.domain(job);
    Output claimed = output.claim(job);
    Settings settings =
        new Settings(
            space.resolution,
            space.truncation(seed),
            Learning.given(kernel.given(domain, job))
                .withPriors(
                    FurtherParameters.priors(hyperpriors, text -> domain.lengthscale(text, job))),
            mean,
            covariates,
            categorical,
            response.response(),
            tuning.tuning());

    FittedModel fitted =
        FittedModel.fit(table.read(files, job), domain, settings, table.reading(), job)
            .noting("input", input);
    FittedModel model = table.where == null ? fitted : fitted.noting("where", table.where);
    claimed.write(folder -> ModelFormat.write(model, folder, job.hadoop()));
    job.info("Wrote %s.", Locations.show(claimed.path()));
    job.print(ModelFormat.describe(model));
  }
}
