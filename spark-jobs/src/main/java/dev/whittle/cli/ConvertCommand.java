package dev.whittle.cli;

import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.Conversion;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes observations as a fit would read them. */
final class ConvertCommand implements Subcommand {

  @Override
  public Usage usage() {
    return new Usage(
        "convert",
        "Write observations exactly as fit would read them.",
        TableInput.after(OptionGroup.of("Input", PathOptions.INPUT), PathOptions.WRITING),
        PathOptions.formats(TableWriter.EXTENSIONS),
        "--input sst.nc --value sst --output rows.parquet");
  }

  @Override
  public void run(Options options, Job job) {
    InputFiles files = job.inputFiles(options.get(PathOptions.INPUT));
    Output output = PathOptions.claim(options, job, TableWriter.EXTENSIONS);
    Dataset<Row> table = RowFilter.apply(TableInput.unfiltered(files, options, job), options);
    TableWriter.write(Conversion.of(table, ReadOptions.of(options), job), output);
    job.info("Wrote %s.", Locations.show(output.path()));
  }
}
