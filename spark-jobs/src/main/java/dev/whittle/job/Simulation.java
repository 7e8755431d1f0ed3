package dev.whittle.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.randn;
import static org.apache.spark.sql.functions.xxhash64;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.distributed.Targets;
import dev.whittle.domain.Domain;
import dev.whittle.fit.Engine;
import dev.whittle.fit.SettingsReader;
import dev.whittle.inference.Draws;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Parameter;
import dev.whittle.inference.Trend;
import dev.whittle.io.table.Tables;
import dev.whittle.kernel.Matern;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.solver.Settings;
import dev.whittle.table.ReadOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Synthetic observations: one draw of a prior, seen with noise at random locations. */
public final class Simulation {
  /** The partitions depend on the rows alone, so that a seed means the same on any cluster. */
  private static final long ROWS_PER_PARTITION = 2_000_000;

  /** The prior, as far as options do not change it. */
  public static final Hyperparameters DEFAULTS = new Hyperparameters(new Matern(1.5, 0.3, 1), 0.01);

  private Simulation() {}

  /** A number of rows. */
  public static final OptionType<Long> ROWS =
      OptionType.parsed(
          OptionType.Form.LONG,
          (name, text) -> {
            long rows = OptionType.LONG.reader().read(name, List.of(text));
            if (rows < 1) {
              throw new BadInputException("%s must be 1 or more, not %d.", name, rows);
            }
            return rows;
          });

  /** Where a simulation observes its field. */
  @FunctionalInterface
  public interface Placement {
    /** Every point of a finite domain. */
    Placement ALL = (domain, spark, seed) -> domain.allLocations(spark);

    Dataset<Row> on(Domain domain, SparkSession spark, long seed);

    /** Independent uniform points. */
    static Placement random(long rows) {

      int partitions = Math.toIntExact((rows - 1) / ROWS_PER_PARTITION + 1);
      return (domain, spark, seed) ->
          domain.randomLocations(spark.range(0, rows, 1, partitions), seed);
    }

    /** Points of a finite domain, none of them twice. */
    static Placement distinct(long rows) {

      return (domain, spark, seed) -> {
        Dataset<Row> all = domain.allLocations(spark);
        long count = all.count();
        if (rows > count) {
          throw new BadInputException(
              "There are only %,d distinct points, so not %,d. Lower --rows.", count, rows);
        }
        Stream<Column> key =
            Stream.concat(Stream.of(lit(seed)), Arrays.stream(all.columns()).map(Tables::column));
        return all.orderBy(xxhash64(key.toArray(Column[]::new))).limit(Math.toIntExact(rows));
      };
    }
  }

  /**
   * A table of locations, {@code value} and the noise-free {@code truth}. The field depends on the
   * seed and the settings, and not on the placement.
   */
  public static Dataset<Row> of(
      SparkSession spark,
      Domain offered,
      Options options,
      Placement placement,
      long seed,
      Progress progress) {
    Map<Parameter, Double> given = SettingsReader.given(options, offered, progress);
    boolean exact = given.remove(Parameter.NOISE, 0.0);
    Hyperparameters prior = DEFAULTS.with(given);
    double noise = exact ? 0 : prior.noise();
    // There are no data to choose by, and a seed must keep its field.
    Settings asked = new Settings(options, Learning.given(given));
    Settings settings =
        asked.resolution() == Resolution.AUTO
            ? asked.with(BasisOptions.RESOLUTION, Resolution.SPECTRAL)
            : asked;
    Domain domain = offered.forResolution(settings.resolution());
    SplittableRandom seeds = new SplittableRandom(seed);
    Dataset<Row> locations = placement.on(domain, spark, seeds.nextLong());
    Targets targets =
        new Targets(
            new BoundTable(locations, domain, Design.PLAIN, ReadOptions.DEFAULT)
                .targets(List.of()));
    Engine engine =
        Engine.of(
            () -> spark, domain, Design.PLAIN, settings.with(BasisOptions.SEED, seed), progress);
    engine.warnOfUnused(Design.PLAIN, settings, progress);
    Draws draws = engine.solver().samplePrior(spark, prior, Trend.constant(0), 1, seeds.nextLong());
    return targets
        .append(List.of("truth"), draws)
        .withColumn("value", col("truth").plus(randn(seeds.nextLong()).multiply(Math.sqrt(noise))));
  }
}
