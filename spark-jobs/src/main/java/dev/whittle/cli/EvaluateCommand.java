package dev.whittle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.whittle.BadInputException;
import dev.whittle.inference.Scores;
import dev.whittle.io.InputFiles;
import dev.whittle.io.JsonFile;
import dev.whittle.model.CrossValidation;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Scores a model on held-out observations. */
@Command(name = "evaluate", description = "Score a model on held-out observations, as JSON.")
final class EvaluateCommand extends Subcommand {
  @Option(names = "--model", paramLabel = "MODEL", required = true, description = "A fitted model.")
  String model = "";

  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "The observations.")
  String input = "";

  @Option(
      names = "--blocks",
      paramLabel = "DEGREES",
      description =
          "Cross-validate instead: refit the model without each fold of blocks this wide.")
  @Nullable Double blocks;

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The folds of that cross-validation (default: 5).")
  @Nullable Integer folds;

  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    if (folds != null && blocks == null) {
      throw new BadInputException("--folds needs --blocks, the width of a block in degrees.");
    }
    Path folder = job.input(model);
    ModelFormat.inspect(folder, job.hadoop());
    InputFiles files = job.inputFiles(input);
    FittedModel fitted = ModelFormat.read(job.spark(), folder, job);
    Dataset<Row> rows = table.read(files, fitted, job);
    Scores scores =
        blocks == null
            ? fitted.evaluate(rows, table.reading(), job)
            : new CrossValidation(Objects.requireNonNullElse(folds, 5), blocks)
                .run(fitted, rows, table.reading(), job);
    job.print(json(scores));
  }

  /** Only a classifier has an accuracy. */
  static JsonNode json(Scores scores) {
    ObjectNode json = (ObjectNode) JsonFile.tree(scores);
    return scores.accuracy() == null ? json.without("accuracy") : json;
  }
}
