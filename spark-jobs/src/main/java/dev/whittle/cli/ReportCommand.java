package dev.whittle.cli;

import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.job.source.SourceReader;
import dev.whittle.model.FittedModel;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.report.Checks;
import dev.whittle.report.Report;
import dev.whittle.report.View;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.RowFilter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** Writes a page about a model. */
final class ReportCommand implements Subcommand {

  private static final List<String> EXTENSIONS = List.of(".html", ".htm");

  @Override
  public Usage usage() {
    return new Usage(
        "report",
        "Write one self-contained HTML page about a model.",
        TableInput.after(
            OptionGroup.of("Checks", PathOptions.MODEL, InputOptions.HELD_OUT, InputOptions.WITH),
            ViewOptions.GROUP,
            PathOptions.WRITING),
        "One HTML file.",
        "--model model --input held-out.csv --output report.html");
  }

  @Override
  public void run(Options options, Job job) {
    Path folder = job.model(options.get(PathOptions.MODEL));
    List<SourceReader.Request> inputs = InputOptions.find(options, job);
    View view =
        new View(
            options.find(ViewOptions.REGION),
            ViewOptions.mask(options, job),
            options.find(ViewOptions.TIMES),
            places -> RowFilter.withConstants(places, options));
    Output output = PathOptions.claim(options, job, EXTENSIONS);
    FittedModel model = ModelFormat.read(job.spark(), folder, job);
    Optional<Checks> checks =
        Optional.of(inputs)
            .filter(any -> !any.isEmpty())
            .map(test -> Checks.of(model, TableInput.observations(test, model, options, job), job));
    String page = Report.html(job.spark(), model, view, checks, job);
    output.writeFile(out -> out.write(page.getBytes(StandardCharsets.UTF_8)));
    job.info("Wrote %s.", Locations.show(output.path()));
  }
}
