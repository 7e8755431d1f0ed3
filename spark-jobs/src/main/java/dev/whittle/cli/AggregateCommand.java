package dev.whittle.cli;

import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.radians;

import dev.whittle.BadInputException;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.RegionalMeans;
import dev.whittle.job.TravelTimes;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.Options;
import dev.whittle.output.TargetTable;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Averages a model over regions, or sums it along routes. */
final class AggregateCommand implements Subcommand {
  private static final List<String> EXTENSIONS = List.of(".parquet", ".csv", ".csv.gz");

  private static final TargetOptions TARGETS = new TargetOptions(EXTENSIONS);

  @Override
  public Usage usage() {
    return new Usage(
        "aggregate",
        "Give the mean over regions, or the travel time along routes, with its uncertainty from the"
            + " joint posterior.",
        TARGETS.around(OptionGroup.of("Groups", TravelTimes.BY, TravelTimes.TRAVEL_TIME)),
        "A row for each group and time: targets, mean and sd. On a grid the mean is weighted by"
            + " area. With --travel-time, a row for each route of --input: metres, and the mean, sd"
            + " and quantiles q05 to q95 of its seconds. "
            + PathOptions.formats(EXTENSIONS),
        "--model model --grid 1 --region -170,-120,-5,5 --output nino34.csv");
  }

  @Override
  public void run(Options options, Job job) {
    if (options.get(TravelTimes.TRAVEL_TIME)) {
      travelTimes(options, job);
      return;
    }
    TargetOptions.Opened opened = TARGETS.open(options, job, Forecasts.USUAL, List.of());
    TargetTable targets = opened.targets();
    Column area = targets.isGridded() ? cos(radians(targets.rows().lonLat().get(1))) : lit(1.0);
    job.info(targets.isGridded() ? "Each cell counts by its area." : "Each target counts equally.");
    TableWriter.write(
        RegionalMeans.of(
            opened.model(),
            targets.rows(),
            options.find(TravelTimes.BY),
            targets.times().isPresent(),
            area,
            job),
        opened.output());
    job.info("Wrote %s.", Locations.show(opened.output().path()));
  }

  private static void travelTimes(Options options, Job job) {
    if (!options.has(TargetOptions.INPUT)
        || Stream.of(
                TargetOptions.GRID,
                TargetOptions.ALL,
                ViewOptions.REGION,
                ViewOptions.MASK,
                BlendOptions.FIRST_GUESS)
            .anyMatch(options::has)) {
      throw new BadInputException(
          "--travel-time takes its routes from --input alone: a row for each node or segment in"
              + " order, or a row for each route with a list of nodes or edges.");
    }
    Path folder = job.model(options.get(PathOptions.MODEL));
    InputFiles files = job.inputFiles(options.get(TargetOptions.INPUT));
    Output output = PathOptions.claim(options, job, EXTENSIONS);
    FittedModel model = ModelFormat.read(job.spark(), folder, job);
    Optional<TimeAxis> times = options.find(ViewOptions.TIMES);
    if (times.isPresent() && model.design().timeline() == null) {
      throw new BadInputException("The model has no time, so it takes no --times. Leave that out.");
    }
    Dataset<Row> table =
        RowFilter.apply(TableInput.stored(files, model, options, job).table(), options);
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
