package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import java.util.List;
import picocli.CommandLine.Option;

/** Where a command writes. */
final class OutputOptions {
  @Option(names = "--output", paramLabel = "PATH", required = true, description = "Where to write.")
  String path = "";

  @Option(names = "--overwrite", description = "Replace earlier output, once the new is complete.")
  boolean overwrite;

  Output claim(Job job) {
    return job.output(path, overwrite);
  }

  /** Claims a path whose extension must pick one of some formats. */
  Output claim(Job job, List<String> extensions) {
    if (!Locations.hasExtension(
        Locations.resolve(path, job.hadoop()), extensions.toArray(String[]::new))) {
      throw new BadInputException(
          "--output %s must end in one of %s, which picks its format.",
          path, String.join(", ", extensions));
    }
    return claim(job);
  }
}
