package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Catalog;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.domain.Domain;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.Simulation;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes synthetic observations. */
final class SimulateCommand implements Subcommand {
  private static final Option<Long> ROWS =
      Option.of("rows", "N", Simulation.ROWS).help("How many rows.");
  private static final Option<Boolean> DISTINCT =
      Option.flag("distinct").help("Take no node or vertex twice.");
  private static final Option<Boolean> ALL =
      Option.flag("all").help("One row for every node or vertex, in place of --rows.");
  private static final Option<Long> SEED =
      Option.of("seed", "S", OptionType.LONG)
          .orElse("0")
          .help("Fixes the field, the points and the noise.");
  private static final Option<Boolean> TRUTH =
      Option.flag("truth").help("Add the field without noise, as the column truth.");

  @Override
  public Usage usage() {
    return new Usage(
        "simulate",
        "Write synthetic observations: one draw of a prior, with noise, at random points. Here"
            + " --resolution auto means spectral.",
        List.of(
            OptionGroup.of("The rows", ROWS, DISTINCT, ALL, SEED, TRUTH),
            Catalog.SPACE,
            Catalog.BASIS.without(BasisOptions.SEED, BasisOptions.BARRIER),
            new OptionGroup(
                "The prior, by default " + Simulation.DEFAULTS,
                Catalog.KERNEL.without(KernelOptions.HYPERPRIOR, KernelOptions.CYCLE).options()),
            PathOptions.WRITING),
        PathOptions.formats(TableWriter.EXTENSIONS),
        "--rows 1000000 --lengthscale 500km --output synthetic.parquet");
  }

  @Override
  public void run(Options options, Job job) {
    Long rows = options.orNull(ROWS);
    if (options.get(ALL) == (rows != null)) {
      throw new BadInputException("Give exactly one of --rows and --all, to say where.");
    }
    Simulation.Placement placement =
        rows == null
            ? Simulation.Placement.ALL
            : options.get(DISTINCT)
                ? Simulation.Placement.distinct(rows)
                : Simulation.Placement.random(rows);
    Domain domain = job.domain(options);
    Output output = PathOptions.claim(options, job, TableWriter.EXTENSIONS);
    Dataset<Row> table =
        Simulation.of(job.spark(), domain, options, placement, options.get(SEED), job);
    TableWriter.write(options.get(TRUTH) ? table : table.drop("truth"), output);
    String written = rows == null ? "all" : String.format(Locale.ROOT, "%,d", rows);
    job.info("Wrote %s synthetic rows to %s.", written, Locations.show(output.path()));
  }
}
