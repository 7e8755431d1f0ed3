package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.catalog.RowOptions;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.finite.SpectrumFormat;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import dev.whittle.space.Truncation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Computes and stores eigenpairs. */
final class SpectrumCommand implements Subcommand {
  private static final Option<Integer> RANK =
      Option.of("rank", "M", OptionType.atLeast(1))
          .otherwise("all on up to 3,000 nodes, or else about 200")
          .help("How many eigenpairs.");

  @Override
  public Usage usage() {
    return new Usage(
        "spectrum",
        "Compute a graph's or a mesh's smallest eigenpairs, and store them for reuse.",
        List.of(
            OptionGroup.of(
                "The graph or the mesh",
                SpaceOptions.GRAPH,
                SpaceOptions.NODES,
                SpaceOptions.EDGE_COLUMNS,
                SpaceOptions.MATRIX,
                SpaceOptions.CRS,
                SpaceOptions.LAYER,
                SpaceOptions.LAPLACIAN,
                SpaceOptions.ON,
                SpaceOptions.DIRECTED,
                SpaceOptions.OPPOSITE,
                SpaceOptions.MESH,
                RANK,
                RowOptions.SKIP_INVALID),
            PathOptions.WRITING),
        "A folder for fit --spectrum, and its description as JSON on standard output.",
        "--graph city.osm.pbf --rank 500 --output spectrum");
  }

  @Override
  public void run(Options options, Job job) {
    if (!options.has(SpaceOptions.GRAPH) && !options.has(SpaceOptions.MESH)) {
      throw new BadInputException("Give --graph or --mesh, to say whose spectrum.");
    }
    Truncation truncation =
        new Truncation(Truncation.Features.EIGEN, null, options.orNull(RANK), 0);
    SpaceOptions.PATHS.forEach(path -> options.find(path).ifPresent(job::input));
    Output output = PathOptions.claim(options, job);
    Configuration hadoop = job.hadoop();
    // Starting Spark, and reading and planning, each keep one core busy for seconds.
    CompletableFuture<SparkSession> spark =
        CompletableFuture.supplyAsync(job::sparkForTasks, work -> new Thread(work).start());
    try {
      Domain domain = Domains.open(options, spark::join, hadoop, job);
      output.write(folder -> domain.writeSpectrum(truncation, folder, hadoop, job));
    } finally {
      spark.join();
    }
    job.info("Wrote %s.", Locations.show(output.path()));
    job.print(
        SpectrumFormat.inspect(output.path(), hadoop).without(List.of("residuals", "blocks")));
  }
}
