package dev.whittle.cli;

import picocli.CommandLine.Command;

/** Writes a page about a model. */
@Command(name = "report", description = "Write one self-contained HTML page about a model.")
final class ReportCommand extends Subcommand {
  @Override
  void run(Job job) {}
}
