package dev.whittle.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every command has. */
abstract class Subcommand {
  /** Declared for the help text. {@link ConfigFile} acts on it before the options are parsed. */
  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 900,
      description = "A HOCON file of options. Flags win over it.")
  @Nullable String config;

  /** Declared for the help text. {@link Main} acts on it, so that it covers parsing too. */
  @Option(names = "--verbose", order = 901, description = "Show Spark's log, and stack traces.")
  boolean verbose;

  abstract void run(Job job);
}
