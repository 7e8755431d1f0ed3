package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.GraphDomain;
import dev.whittle.model.GraphSource;
import dev.whittle.model.SpectrumFormat;
import dev.whittle.space.Truncation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Computes and stores eigenpairs. */
@Command(
    name = "spectrum",
    description = "Compute a graph's smallest eigenpairs, and store them for reuse.")
final class SpectrumCommand extends Subcommand {
  @Mixin GraphOptions graph;

  @Option(
      names = "--rank",
      paramLabel = "M",
      description = "How many (default: all on up to 3,000 nodes, or else about 200).")
  @Nullable Integer rank;

  @Option(names = "--skip-invalid", description = "Pass over impossible rows, and count them.")
  boolean skipInvalid;

  @Mixin OutputOptions output;

  @Override
  void run(Job job) {
    if (graph.graph == null) {
      throw new BadInputException("Give --graph, to say whose spectrum.");
    }
    Truncation truncation = new Truncation(Truncation.Features.EIGEN, null, rank, 0);
    GraphSource source = graph.source(job, null, null, skipInvalid);
    Output claimed = output.claim(job);
    Configuration hadoop = job.hadoop();
    // Starting Spark, and reading and planning, each keep one core busy for seconds.
    CompletableFuture<SparkSession> spark =
        CompletableFuture.supplyAsync(job::spark, work -> new Thread(work).start());
    try {
      GraphDomain domain = source.open(spark::join, hadoop, job);
      claimed.write(folder -> domain.writeSpectrum(truncation, folder, hadoop, job));
    } finally {
      spark.join();
    }
    job.info("Wrote %s.", Locations.show(claimed.path()));
    job.print(
        SpectrumFormat.inspect(claimed.path(), hadoop).without(List.of("residuals", "blocks")));
  }
}
