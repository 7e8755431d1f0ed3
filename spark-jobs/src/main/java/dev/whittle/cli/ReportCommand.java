package dev.whittle.cli;

import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ModelFormat;
import dev.whittle.report.Checks;
import dev.whittle.report.Report;
import dev.whittle.report.View;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a page about a model. */
@Command(name = "report", description = "Write one self-contained HTML page about a model.")
final class ReportCommand extends Subcommand {
  @Option(names = "--model", paramLabel = "MODEL", required = true, description = "A fitted model.")
  String model = "";

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "Held-out observations, for scores, calibration and residuals.")
  @Nullable String input;

  @Mixin OutputOptions output;
  @Mixin ViewOptions view;
  @Mixin TableOptions table;

  @Override
  void run(Job job) {
    Path folder = job.input(model);
    ModelFormat.inspect(folder, job.hadoop());
    Optional<InputFiles> files = Optional.ofNullable(input).map(job::inputFiles);
    View shown = new View(view.region(), view.mask(job), view.times(), table::withConstants);
    Output claimed = output.claim(job, List.of(".html", ".htm"));
    FittedModel fitted = ModelFormat.read(job.spark(), folder, job);
    Optional<Checks> checks =
        files.map(test -> Checks.of(fitted, table.read(test, fitted, job), table.reading(), job));
    String page = Report.html(job.spark(), fitted, shown, checks, job);
    claimed.writeFile(out -> out.write(page.getBytes(StandardCharsets.UTF_8)));
    job.info("Wrote %s.", Locations.show(claimed.path()));
  }
}
