package dev.whittle.model;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.randn;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.distributed.Targets;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Trend;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Synthetic observations: one draw of a prior, seen with noise at random locations. */
public final class Simulation {
  /** The partitions depend on the rows alone, so that a seed means the same on any cluster. */
  private static final long ROWS_PER_PARTITION = 2_000_000;

  private Simulation() {}

  /**
   * A table of locations, {@code value} and the noise-free {@code truth}. The field depends on the
   * seed and the settings, and not on the number of rows.
   */
  public static Dataset<Row> of(
      SparkSession spark,
      Domain domain,
      Settings settings,
      Hyperparameters prior,
      double noise,
      long rows,
      long seed,
      Progress progress) {
    if (rows < 1) {
      throw new BadInputException("--rows must be 1 or more, not %d.", rows);
    }
    SplittableRandom seeds = new SplittableRandom(seed);
    int partitions = Math.toIntExact((rows - 1) / ROWS_PER_PARTITION + 1);
    Dataset<Row> locations =
        domain.randomLocations(spark.range(0, rows, 1, partitions), seeds.nextLong());
    Targets targets = new Targets(Design.PLAIN.targets(locations, domain, Reading.DEFAULT));
    return domain
        .solver(spark, settings, progress)
        .samplePrior(targets, prior, Trend.constant(0), List.of("truth"), seeds.nextLong())
        .withColumn("value", col("truth").plus(randn(seeds.nextLong()).multiply(Math.sqrt(noise))));
  }
}
