package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.TableWriter;
import dev.whittle.kernel.Matern;
import dev.whittle.model.Domain;
import dev.whittle.model.Settings;
import dev.whittle.model.Simulation;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes synthetic observations. */
@Command(
    name = "simulate",
    description = {
      "Write synthetic observations: one draw of a prior, with noise, at random points.",
      "Defaults: nu 1.5, lengthscale 0.3, variance 1, noise 0.01."
    })
final class SimulateCommand extends Subcommand {
  private static final Hyperparameters DEFAULTS =
      new Hyperparameters(new Matern(1.5, 0.3, 1), 0.01);

  @Option(names = "--rows", paramLabel = "N", description = "How many rows.")
  @Nullable Long rows;

  @Option(names = "--distinct", description = "Take no node or vertex twice.")
  boolean distinct;

  @Option(names = "--all", description = "One row for every node or vertex, in place of --rows.")
  boolean all;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Fixes the field, the points and the noise (default: 0).")
  long seed;

  @Option(names = "--truth", description = "Add the field without noise, as the column truth.")
  boolean truth;

  @Mixin OutputOptions output;
  @Mixin SpaceOptions space;
  @Mixin KernelOptions kernel;

  @Override
  void run(Job job) {
    if (all == (rows != null)) {
      throw new BadInputException("Give exactly one of --rows and --all, to say where.");
    }
    Simulation.Placement placement =
        rows == null
            ? Simulation.Placement.ALL
            : distinct ? Simulation.Placement.distinct(rows) : Simulation.Placement.random(rows);
    Domain domain = space.domain(job);
    Output claimed = output.claim(job, TableWriter.EXTENSIONS);
    Map<Parameter, Double> given = kernel.given(domain, job);
    boolean exact = given.remove(Parameter.NOISE, 0.0);
    Hyperparameters values = DEFAULTS.with(given);
    Settings settings = Settings.of(space.resolution, space.truncation(seed), given);
    Dataset<Row> table =
        Simulation.of(
            job.spark(),
            domain,
            settings,
            values,
            exact ? 0 : values.noise(),
            placement,
            seed,
            job);
    TableWriter.write(truth ? table : table.drop("truth"), claimed);
    String written = rows == null ? "all" : String.format(Locale.ROOT, "%,d", rows);
    job.info("Wrote %s synthetic rows to %s.", written, Locations.show(claimed.path()));
  }
}
