package dev.whittle.cli;

import dev.whittle.model.Update;
import picocli.CommandLine.Option;

/** A model, and how new rows join it. */
final class UpdateOptions {
  @Option(
      names = "--model",
      paramLabel = "MODEL",
      required = true,
      description = "The model to start from.")
  String model = "";

  @Option(
      names = "--forget",
      paramLabel = "SHARE",
      description = "The share of the earlier rows' weight to drop at each update (default: 0).")
  double forget;

  @Option(
      names = "--relearn",
      description = "Learn the hyperparameters again. Otherwise they are kept.")
  boolean relearn;

  Update update() {
    return new Update(forget, relearn);
  }
}
