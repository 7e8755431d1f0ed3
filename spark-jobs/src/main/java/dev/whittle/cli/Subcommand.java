package dev.whittle.cli;

import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import java.util.List;

/** One command: what it takes, and what it does. */
interface Subcommand {

  /**
   * What a command's help shows, and what its arguments are parsed by.
   *
   * @param writes its results and their formats
   * @param example the arguments of one typical run
   */
  record Usage(
      String name, String summary, List<OptionGroup> groups, String writes, String example) {}

  Usage usage();

  void run(Options options, Job job);
}
