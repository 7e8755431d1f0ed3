package dev.whittle.cli;

import picocli.CommandLine.Command;

/** Computes and stores eigenpairs. */
@Command(
    name = "spectrum",
    description = "Compute a graph's smallest eigenpairs, and store them for reuse.")
final class SpectrumCommand extends Subcommand {
  @Override
  void run(Job job) {}
}
