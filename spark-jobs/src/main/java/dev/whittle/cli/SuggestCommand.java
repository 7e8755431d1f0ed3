package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.radians;

import dev.whittle.design.BoundTable;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.Suggestion;
import dev.whittle.model.Forecasts;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import org.apache.spark.sql.Column;

/** Chooses where to observe next. */
final class SuggestCommand implements Subcommand {
  private static final TargetOptions TARGETS =
      new TargetOptions(TableWriter.EXTENSIONS, TargetOptions.RANDOM);

  @Override
  public Usage usage() {
    return new Usage(
        "suggest",
        "Choose among candidates where to observe next, to map the field or to find its best"
            + " value.",
        TARGETS.around(OptionGroup.declaredIn(Suggestion.class, "The choice")),
        PathOptions.formats(TableWriter.EXTENSIONS),
        "--model model --grid 2 --count 10 --output sites.csv");
  }

  @Override
  public void run(Options options, Job job) {
    Suggestion suggestion = Suggestion.of(options);
    TargetOptions.Opened opened = TARGETS.open(options, job, Forecasts.USUAL, Suggestion.COLUMNS);
    BoundTable candidates = opened.targets().rows();
    Column area = opened.targets().grid().isPresent() ? cos(radians(col("lat"))) : lit(1.0);
    opened.write(
        Forecasts.USUAL,
        candidates.with(suggestion.choose(opened.model(), candidates, area, job)),
        job);
  }
}
