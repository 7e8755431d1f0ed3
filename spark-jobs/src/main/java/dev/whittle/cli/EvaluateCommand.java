package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.design.BoundTable;
import dev.whittle.inference.Scores;
import dev.whittle.io.JsonFile;
import dev.whittle.job.Backtest;
import dev.whittle.job.CrossValidation;
import dev.whittle.job.source.SourceReader;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.List;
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
                "Cross-validation and forecasts",
                PathOptions.MODEL,
                InputOptions.INPUT,
                InputOptions.WITH,
                CrossValidation.BLOCKS,
                CrossValidation.FOLDS,
                Backtest.AHEAD,
                Backtest.EVERY)),
        "JSON on standard output: rows, rmse, mae, nlpd, crps, coverage95, and a classifier's"
            + " accuracy. With --ahead, the same for each horizon under ahead, with"
            + " persistenceRmse.",
        "--model model --input held-out.csv");
  }

  @Override
  public void run(Options options, Job job) {
    Optional<CrossValidation> validation = CrossValidation.of(options);
    Optional<Backtest> backtest = Backtest.of(options);
    if (backtest.isPresent() && validation.isPresent()) {
      throw new BadInputException(
          "--ahead takes no --blocks or --folds. Leave out one or the other.");
    }
    Path folder = job.model(options.get(PathOptions.MODEL));
    List<SourceReader.Request> inputs = InputOptions.find(options, job);
    FittedModel model = ModelFormat.read(job.spark(), folder, job);
    BoundTable rows = TableInput.observations(inputs, model, options, job);
    if (backtest.isPresent()) {
      job.print(json(backtest.get().run(model, rows, job)));
      return;
    }
    job.print(
        json(
            validation
                .map(folds -> folds.run(model, rows, job))
                .orElseGet(() -> Comparison.evaluate(model, rows, job))));
  }

  private static JsonNode json(List<Backtest.Result> results) {
    ObjectNode json = json(Scores.pooled(results.stream().map(Backtest.Result::scores).toList()));
    ArrayNode horizons = json.putArray("ahead");
    for (Backtest.Result result : results) {
      ObjectNode own =
          horizons.addObject().put("horizon", result.horizon()).put("origins", result.origins());
      own.setAll(json(result.scores()));
      own.put(
          "persistenceRmse",
          Double.isNaN(result.persistence()) ? null : (Double) result.persistence());
    }
    return json;
  }

  /** Only a classifier has an accuracy. */
  static ObjectNode json(Scores scores) {
    ObjectNode json = (ObjectNode) JsonFile.tree(scores);
    return scores.accuracy() == null ? json.without("accuracy") : json;
  }
}
