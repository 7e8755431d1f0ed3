package dev.whittle.cli;

import dev.whittle.inference.Mean;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.Domain;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Settings;
import dev.whittle.model.SolverChoice;
import dev.whittle.model.Transform;
import dev.whittle.model.Tuning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--transform",
      paramLabel = "KIND",
      description = "none (default), or log to keep results positive.")
  Transform transform = Transform.NONE;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of random features (default: 0).")
  long seed;

  @Option(
      names = "--stationary",
      description = "At full resolution, one kernel and one variance everywhere.")
  boolean stationary;

  @Option(
      names = "--neighbours",
      paramLabel = "K",
      description = "At full resolution, the cells for each target (default: as many as matter).")
  @Nullable Integer neighbours;

  @Option(
      names = "--cells",
      paramLabel = "N",
      description = "At full resolution, the most cells to average rows into (default: 2000000).")
  int cells = Tuning.DEFAULT.cells();

  @Option(
      names = "--time-rank",
      paramLabel = "K",
      description =
          "The functions of time (default: 16), or on a graph at full resolution its steps.")
  @Nullable Integer timeRank;

  @Option(
      names = "--solver",
      paramLabel = "KIND",
      description =
          "Where a spectral model is solved: auto (by memory; the default), driver or distributed.")
  SolverChoice solver = SolverChoice.AUTO;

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
            kernel.given(domain, job),
            mean,
            covariates,
            categorical,
            transform,
            new Tuning(stationary, neighbours, cells, timeRank, solver));

    FittedModel fitted =
        FittedModel.fit(table.read(files, job), domain, settings, table.reading(), job)
            .noting("input", input);
    FittedModel model = table.where == null ? fitted : fitted.noting("where", table.where);
    claimed.write(folder -> ModelFormat.write(model, folder, job.hadoop()));
    job.info("Wrote %s.", Locations.show(claimed.path()));
    job.print(ModelFormat.describe(model));
  }
}
