package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.radians;

import dev.whittle.io.TableWriter;
import dev.whittle.model.Criterion;
import dev.whittle.model.Outputs;
import dev.whittle.model.Readout;
import dev.whittle.model.Simulation;
import dev.whittle.model.Suggestion;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Chooses where to observe next. */
@Command(
    name = "suggest",
    description =
        "Choose among candidates where to observe next, to map the field or to find its best"
            + " value.")
final class SuggestCommand extends Subcommand {
  @Option(names = "--count", paramLabel = "K", description = "How many sites (default: 1).")
  int count = 1;

  @Option(
      names = "--criterion",
      paramLabel = "KIND",
      description = "variance (the default), ei (expected improvement) or thompson.")
  Criterion criterion = Criterion.VARIANCE;

  @Option(names = "--minimize", description = "Seek the smallest value, not the largest.")
  boolean minimize;

  @Option(
      names = "--best",
      paramLabel = "VALUE",
      description = "The value to improve on (default: the best mean among the candidates).")
  @Nullable Double best;

  @Option(
      names = "--random",
      paramLabel = "N",
      description = "Targets: this many random points of the space.")
  @Nullable Long random;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description =
          "The seed of draws, of samples of the candidates, and of --random (default: 0).")
  long seed;

  @Mixin TargetOptions targets;

  @Override
  void run(Job job) {
    Suggestion suggestion = new Suggestion(criterion, count, minimize, best, seed);
    Readout prediction = Readout.prediction(Outputs.DEFAULT);
    TargetOptions.Opened opened =
        targets.open(
            job,
            TableWriter.EXTENSIONS,
            prediction,
            Suggestion.COLUMNS,
            Optional.ofNullable(random)
                .map(
                    rows ->
                        (domain, spark) ->
                            Simulation.Placement.random(rows).on(domain, spark, seed)));
    Column area = opened.grid().isPresent() ? cos(radians(col("lat"))) : lit(1.0);
    Dataset<Row> chosen =
        suggestion.choose(opened.model(), opened.table(), opened.reading(), area, job);
    opened.write(opened.model().read(prediction, chosen, opened.reading()), job);
  }
}
