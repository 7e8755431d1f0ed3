package dev.whittle.cli;

import dev.whittle.domain.finite.SpectrumFormat;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Describes a stored model or spectrum. */
final class InspectCommand implements Subcommand {
  private static final Option<String> PATH =
      Option.of("path", "PATH", OptionType.TEXT)
          .syntax(Option.Syntax.POSITIONAL)
          .required()
          .help("Its folder.");

  @Override
  public Usage usage() {
    return new Usage(
        "inspect",
        "Describe a stored model or spectrum, as JSON.",
        List.of(OptionGroup.of("Input", PATH)),
        "JSON on standard output.",
        "model");
  }

  @Override
  public void run(Options options, Job job) {
    Path folder = job.input(options.get(PATH));
    job.print(
        StoredFolder.Kind.SPECTRUM.isIn(folder, job.hadoop())
            ? SpectrumFormat.inspect(folder, job.hadoop())
            : ModelFormat.verify(folder, job.hadoop()));
  }
}
