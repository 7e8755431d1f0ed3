package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import java.util.List;

/** What most commands read and write. */
final class PathOptions {
  static final Option<String> MODEL =
      Option.of("model", "MODEL", OptionType.TEXT).required().help("A fitted model.");

  static final Option<String> OUTPUT =
      Option.of("output", "PATH", OptionType.TEXT).required().help("Where to write.");
  static final Option<Boolean> OVERWRITE =
      Option.flag("overwrite").help("Replace earlier output, once the new is complete.");

  static final OptionGroup WRITING = OptionGroup.of("Writing", OUTPUT, OVERWRITE);

  private PathOptions() {}

  static Output claim(Options options, Job job) {
    return job.output(options.get(OUTPUT), options.get(OVERWRITE));
  }

  /** Claims a path whose extension must pick one of some formats. */
  static Output claim(Options options, Job job, List<String> extensions) {
    return claim(OUTPUT, options, job, extensions);
  }

  /** The same for the path of any option. */
  static Output claim(Option<String> option, Options options, Job job, List<String> extensions) {
    String path = options.get(option);
    if (!Locations.hasExtension(
        Locations.resolve(path, job.hadoop()), extensions.toArray(String[]::new))) {
      throw new BadInputException(
          "%s %s must end in one of %s, which picks its format.",
          option.flag(), path, String.join(", ", extensions));
    }
    return job.output(path, options.get(OVERWRITE));
  }

  /** What the help says of such a path. */
  static String formats(List<String> extensions) {
    return "The extension of --output picks the format: " + String.join(", ", extensions) + ".";
  }
}
