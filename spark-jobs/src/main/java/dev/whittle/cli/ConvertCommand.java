package dev.whittle.cli;

import dev.whittle.io.Locations;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.Conversion;
import dev.whittle.job.source.Source;
import dev.whittle.job.source.SourceReader;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes observations as a fit would read them. */
final class ConvertCommand implements Subcommand {

  @Override
  public Usage usage() {
    return new Usage(
        "convert",
        "Write observations exactly as fit would read them.",
        TableInput.after(
            OptionGroup.of("Input", InputOptions.INPUT, InputOptions.WITH), PathOptions.WRITING),
        PathOptions.formats(TableWriter.EXTENSIONS),
        "--input sst.nc --value sst --output rows.parquet");
  }

  @Override
  public void run(Options options, Job job) {
    List<SourceReader.Request> inputs = InputOptions.find(options, job);
    Output output = PathOptions.claim(options, job, TableWriter.EXTENSIONS);
    Source source = TableInput.observations(inputs, options, job);
    Dataset<Row> table = RowFilter.apply(source.table(), source.options());
    TableWriter.write(Conversion.of(table, ReadOptions.of(source.options()), job), output);
    job.info("Wrote %s.", Locations.show(output.path()));
  }
}
