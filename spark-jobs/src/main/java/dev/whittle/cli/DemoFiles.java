package dev.whittle.cli;

import dev.whittle.io.stored.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.model.Predictions;
import dev.whittle.output.Results;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.Grid;
import dev.whittle.table.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** What every demo leaves in its folder. */
final class DemoFiles {
  private DemoFiles() {}

  /** Writes a model, and a map of its predictions at some targets. */
  static void write(
      FittedModel model, Dataset<Row> targets, Optional<Grid> grid, Path folder, Job job)
      throws IOException {
    ModelFormat.write(model, new Path(folder, "model"), job.hadoop());
    Predictions predictions =
        Predictions.of(model, Forecasts.USUAL, model.bind(targets, ReadOptions.DEFAULT));
    new Results(model, predictions.rows(), predictions.added(), grid, Optional.empty())
        .write(claim(folder, "map.png", job), job);
  }

  static Output claim(Path folder, String name, Job job) {
    return Output.claim(new Path(folder, name).toString(), false, List.of(), job.hadoop());
  }
}
