package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.GeoJson;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Mask;
import dev.whittle.io.Output;
import dev.whittle.io.Tables;
import dev.whittle.io.csv.Cells;
import dev.whittle.model.Domain;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Grid;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Reading;
import dev.whittle.model.Readout;
import dev.whittle.model.TimeAxis;
import dev.whittle.report.Extent;
import dev.whittle.report.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A model, the targets at which to use it, and where the results go. */
final class TargetOptions {
  /** A map has fewer pixels across than this, so a finer grid would be wasted on it. */
  private static final int MOST_MAP_CELLS = 2200;

  @Option(names = "--model", paramLabel = "MODEL", required = true, description = "A fitted model.")
  String model = "";

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "Targets: a file, a folder or a glob.")
  @Nullable String input;

  @Option(
      names = "--grid",
      paramLabel = "DEGREES",
      description = "Targets: the centres of a grid's cells.")
  @Nullable Double step;

  @Option(names = "--all", description = "Targets: every node or vertex.")
  boolean all;

  @Mixin ViewOptions view;
  @Mixin OutputOptions output;
  @Mixin TableOptions table;

  /** A model with its targets, and the output that their results go to. */
  record Opened(
      FittedModel model,
      Dataset<Row> table,
      Reading reading,
      Optional<Grid> grid,
      Optional<TimeAxis> times,
      Output output) {
    void write(FittedModel.Result result, Job job) {
      new Results(result.table(), result.added(), model, reading, grid, times).write(output, job);
      result.targets().report("No result for", job);
      job.info("Wrote %s.", Locations.show(output.path()));
    }
  }

  /** A command's own way to place targets. */
  interface Places {
    Dataset<Row> on(Domain domain, SparkSession spark);
  }

  /** Computes a readout at the targets, and writes it. */
  void run(Job job, Readout readout) {
    Opened opened = open(job, Results.EXTENSIONS, readout, List.of(), Optional.empty());
    opened.write(opened.model().read(readout, opened.table(), opened.reading()), job);
  }

  /** Opens the model and the targets, with room for a readout's columns and some others. */
  Opened open(
      Job job,
      List<String> extensions,
      Readout readout,
      List<String> others,
      Optional<Places> own) {
    if (Stream.of(input != null, step != null, all, own.isPresent()).filter(given -> given).count()
        != 1) {
      throw new BadInputException(
          "Give exactly one of --input, --grid and --all%s, to say where.",
          others.isEmpty() ? "" : ", or --random");
    }
    Path folder = job.input(model);
    ModelFormat.inspect(folder, job.hadoop());
    Optional<InputFiles> files = Optional.ofNullable(input).map(job::inputFiles);
    Optional<Mask> mask = view.mask(job);
    Optional<TimeAxis> times = view.times();
    if (times.isPresent() && files.isPresent()) {
      throw new BadInputException(
          "--times goes with --grid or --all. For --input, give a time column, or --set"
              + " time=TIME.");
    }
    Output claimed = output.claim(job, extensions);
    Optional<Grid> grid = grid(Locations.hasExtension(claimed.path(), ".png"));
    Results.check(claimed.path(), grid, times, 1);
    FittedModel fitted = ModelFormat.read(job.spark(), folder, job);

    Reading reading = table.reading();
    Dataset<Row> targets;
    if (files.isPresent()) {
      Dataset<Row> text = table.read(files.get(), fitted, job);
      // CSV can hold numbers as they were written, unless that was with decimal commas.
      boolean typed = Locations.hasExtension(claimed.path(), ".parquet", GeoJson.EXTENSION);
      Predicate<String> numbers =
          name -> typed || Cells.of(text.schema().apply(name)).hasDecimalComma();
      targets = fitted.prepareTargets(text, reading, numbers, job);
    } else {
      targets =
          grid.isPresent()
              ? grid.get().table(job.spark())
              : own.orElse(Domain::allLocations).on(fitted.domain(), job.spark());
      reading = grid.isPresent() ? reading.onGrid() : reading;
      if (times.isPresent()) {
        targets = times.get().repeat(targets);
        reading = reading.alongTimes(fitted.design());
      }
      targets = table.refine(targets);
    }
    List<String> results =
        Stream.concat(
                others.stream(),
                fitted.fields(readout, targets, reading).stream().map(StructField::name))
            .toList();
    Results.check(claimed.path(), grid, times, results.size());
    for (Map.Entry<String, String> rename : makeRoom(targets.schema(), results, job).entrySet()) {
      targets = targets.withColumnRenamed(rename.getKey(), rename.getValue());
      reading = reading.following(fitted.design(), rename.getKey(), rename.getValue());
    }
    if (mask.isPresent()) {
      targets = mask.get().apply(targets, fitted.lonLat(targets, reading));
    }
    return new Opened(fitted, targets, reading, grid, times, claimed);
  }

  private Optional<Grid> grid(boolean forMap) {
    if (step == null) {
      if (view.region().isPresent()) {
        throw new BadInputException("--region needs --grid. To choose among rows, use --where.");
      }
      return Optional.empty();
    }
    Extent region = view.region().orElse(Extent.GLOBE);
    Grid grid = region.grid(step);
    double coarser =
        forMap ? Math.ceil((double) Math.max(grid.columns(), grid.rows()) / MOST_MAP_CELLS) : 1;
    return Optional.of(region.grid(coarser * step));
  }

  /** New names for the input's columns that a result would hide. */
  private static Map<String, String> makeRoom(
      StructType schema, List<String> results, Progress progress) {
    Map<String, String> renames = new LinkedHashMap<>();
    for (String column : schema.fieldNames()) {
      if (results.stream().anyMatch(column::equalsIgnoreCase)) {
        String name = column + "_input";
        while (Tables.find(schema, name).isPresent()) {
          name += "_input";
        }
        progress.warn(
            "The input's column '%s' is kept as '%s', to make room for the result.", column, name);
        renames.put(column, name);
      }
    }
    return renames;
  }
}
