package dev.whittle.cli;

import dev.whittle.model.SolverChoice;
import dev.whittle.model.Tuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of the solvers. */
final class TuningOptions {
  @Option(
      names = "--stationary",
      description = "At full resolution, one kernel and one variance everywhere.")
  boolean stationary;

  @Option(
      names = "--neighbours",
      paramLabel = "K",
      description = "At full resolution, the cells for each target (default: as many as matter).")
  @Nullable Integer neighbours;

  @Option(
      names = "--cells",
      paramLabel = "N",
      description = "At full resolution, the most cells to average rows into (default: 2000000).")
  int cells = Tuning.DEFAULT.cells();

  @Option(
      names = "--time-rank",
      paramLabel = "K",
      description =
          "The functions of time (default: 16), or on a graph at full resolution its steps.")
  @Nullable Integer timeRank;

  @Option(
      names = "--solver",
      paramLabel = "KIND",
      description =
          "Where a spectral model is solved: auto (by memory; the default), driver or distributed.")
  SolverChoice solver = SolverChoice.AUTO;

  @Option(
      names = "--inducing",
      paramLabel = "M",
      description = "Approximate the model by this many inducing points.")
  @Nullable Integer inducing;

  @Option(
      names = "--batch-size",
      paramLabel = "ROWS",
      description = "Take each variational step on a random batch, not on every row.")
  @Nullable Integer batchSize;

  @Option(
      names = "--steps",
      paramLabel = "K",
      description = "The most variational steps (default: 100 passes).")
  @Nullable Integer steps;

  Tuning tuning() {
    return new Tuning(stationary, neighbours, cells, timeRank, solver, inducing, batchSize, steps);
  }
}
