package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.fit.BoundTable;
import dev.whittle.inference.Scores;
import dev.whittle.io.InputFiles;
import dev.whittle.io.JsonFile;
import dev.whittle.job.CrossValidation;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** Scores a model on held-out observations. */
final class EvaluateCommand implements Subcommand {

  @Override
  public Usage usage() {
    return new Usage(
        "evaluate",
        "Score a model on held-out observations, as JSON.",
        TableInput.after(
            OptionGroup.of(
                "Cross-validation",
                PathOptions.MODEL,
                PathOptions.INPUT,
                CrossValidation.BLOCKS,
                CrossValidation.FOLDS)),
        "JSON on standard output: rows, rmse, mae, nlpd, crps, coverage95, and a classifier's"
            + " accuracy.",
        "--model model --input held-out.csv");
  }

  @Override
  public void run(Options options, Job job) {
    Optional<CrossValidation> validation = CrossValidation.of(options);
    Path folder = job.model(options.get(PathOptions.MODEL));
    InputFiles files = job.inputFiles(options.get(PathOptions.INPUT));
    FittedModel model = ModelFormat.read(job.spark(), folder, job);
    BoundTable rows = TableInput.forModel(files, model, options, job);
    job.print(
        json(
            validation
                .map(folds -> folds.run(model, rows, job))
                .orElseGet(() -> Comparison.evaluate(model, rows, job))));
  }

  /** Only a classifier has an accuracy. */
  static JsonNode json(Scores scores) {
    ObjectNode json = (ObjectNode) JsonFile.tree(scores);
    return scores.accuracy() == null ? json.without("accuracy") : json;
  }
}
