package dev.whittle.cli;

import picocli.CommandLine.Command;

/** Writes observations as a fit would read them. */
@Command(name = "convert", description = "Write observations exactly as fit would read them.")
final class ConvertCommand extends Subcommand {
  @Override
  void run(Job job) {}
}
