package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.fit.BoundTable;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.TravelTimes;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Sums a model along routes. */
final class AggregateCommand implements Subcommand {
  private static final List<String> EXTENSIONS = List.of(".parquet", ".csv", ".csv.gz");

  private static final Option<String> INPUT =
      Option.of("input", "PATH", OptionType.TEXT)
          .required()
          .help(
              "Routes: a row for each node or segment, in order; or a row for each route, with a"
                  + " list of nodes or edges.");

  @Override
  public Usage usage() {
    return new Usage(
        "aggregate",
        "Give the travel time along routes, with its uncertainty from the joint posterior.",
        TableInput.after(
            OptionGroup.of(
                "Routes",
                PathOptions.MODEL,
                INPUT,
                TravelTimes.TRAVEL_TIME,
                TravelTimes.BY,
                ViewOptions.TIMES),
            PathOptions.WRITING),
        "A row for each route: metres, and the mean, sd and quantiles q05 to q95 of its seconds. "
            + PathOptions.formats(EXTENSIONS),
        "--model model --input routes.csv --by route --travel-time --output times.csv");
  }

  @Override
  public void run(Options options, Job job) {
    if (!options.get(TravelTimes.TRAVEL_TIME)) {
      throw new BadInputException("Say what to add up along the rows, with --travel-time.");
    }
    Path folder = job.model(options.get(PathOptions.MODEL));
    InputFiles files = job.inputFiles(options.get(INPUT));
    Output output = PathOptions.claim(options, job, EXTENSIONS);
    FittedModel model = ModelFormat.read(job.spark(), folder, job);
    Optional<TimeAxis> times = options.find(ViewOptions.TIMES);
    if (times.isPresent() && model.design().timeline() == null) {
      throw new BadInputException("The model has no time, so it takes no --times. Leave that out.");
    }
    Dataset<Row> table = RowFilter.apply(TableInput.unfiltered(files, options, job), options);
    ReadOptions reading = ReadOptions.of(options);
    BoundTable routes =
        times
            .map(
                axis ->
                    model.bind(axis.repeat(table), reading.alongTimes(model.design().columns())))
            .orElseGet(() -> model.bind(table, reading));
    routes.reportLevels(job);
    TableWriter.write(TravelTimes.of(model, routes, times.isPresent(), options, job), output);
    job.info("Wrote %s.", Locations.show(output.path()));
  }
}
