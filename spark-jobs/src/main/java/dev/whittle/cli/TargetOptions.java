package dev.whittle.cli;

import dev.whittle.BadInputException;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.domain.Domain;
import dev.whittle.io.Locations;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.Mask;
import dev.whittle.job.Simulation;
import dev.whittle.job.Suggestion;
import dev.whittle.job.source.FirstGuesses;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Predictions;
import dev.whittle.model.Readout;
import dev.whittle.model.Reliability;
import dev.whittle.model.ResultColumn;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.output.GhrsstFile;
import dev.whittle.output.GridFile;
import dev.whittle.output.NamedFormat;
import dev.whittle.output.Results;
import dev.whittle.output.TargetTable;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A model, the targets at which to use it, and where the results go. */
final class TargetOptions {
  static final Option<String> INPUT =
      Option.of("input", "PATH", OptionType.TEXT).help("The rows of a file, a folder or a glob.");
  static final Option<Double> GRID =
      Option.of("grid", "DEGREES", OptionType.NUMBER).help("The centres of a grid's cells.");
  static final Option<Boolean> ALL = Option.flag("all").help("Every node, segment or vertex.");
  static final Option<Long> RANDOM =
      Option.of("random", "N", Simulation.ROWS).help("This many random points of the space.");

  static final Option<Boolean> WKT =
      Option.flag("wkt")
          .help("On a graph, add each target's point or road to a table as the column wkt.");
  private static final OptionGroup OFFSETS =
      OptionGroup.of(
          "The --offset of a model, for targets that lack it",
          BlendOptions.FIRST_GUESS,
          BlendOptions.GUESS_VARIABLE,
          BlendOptions.GUESS_SELECT);

  /** A map has fewer pixels across than this, so a finer grid would be wasted on it. */
  private static final int MOST_MAP_CELLS = 2200;

  /** The ways to say where that one command has. */
  private final OptionGroup ways;

  private final List<String> extensions;

  TargetOptions(List<String> extensions, Option<?>... further) {
    this.extensions = extensions;
    this.ways =
        new OptionGroup(
            "Targets, of which one kind is required",
            Stream.concat(Stream.of(PathOptions.MODEL, INPUT, GRID, ALL), Stream.of(further))
                .toList());
  }

  /** A command's own options, among those for its targets. */
  List<OptionGroup> around(OptionGroup own) {
    return TableInput.after(ways, own, OFFSETS, ViewOptions.GROUP, PathOptions.WRITING);
  }

  /** A model with its targets, and the output that their results go to. */
  record Opened(FittedModel model, TargetTable targets, Output output, Options options) {
    /** Computes a readout at some of the targets, and writes it. */
    void write(Readout readout, BoundTable rows, Job job) {
      Predictions predictions =
          Predictions.of(
              model,
              options
                  .find(NamedFormat.OPTION)
                  .map(format -> format.readout(model, readout, options, job))
                  .orElse(readout),
              rows);
      Results results =
          new Results(
              model, predictions.rows(), predictions.added(), targets.grid(), targets.times());
      if (options.get(WKT)) {
        results = results.withWkt();
      }
      if (options.has(NamedFormat.OPTION)) {
        options.get(NamedFormat.OPTION).write(results, options, output, job);
      } else if (Locations.hasExtension(output.path(), GridFile.EXTENSION)) {
        GridFile.write(results, targets.axes().orElseThrow(Results::needsGrid), output);
      } else {
        results.write(output, job);
      }
      predictions.targets().report("No result for", job);
      Reliability.report(model, predictions, job);
      job.info("Wrote %s.", Locations.show(output.path()));
    }
  }

  /** Computes a readout at the targets, and writes it. */
  void run(Options options, Job job, Readout readout) {
    run(request(options, job), options, job, readout);
  }

  /** The same for a readout that needs no Spark, so that a few targets need none either. */
  void runSparingSpark(Options options, Job job, Readout readout) {
    Request request = request(options, job);
    if (!Job.sparkIsRunning()
        && request.files.isPresent()
        && new FewTargets(request.model, readout, options, job)
            .tryToWrite(request.files.get(), request.output)) {
      job.info("Wrote %s.", Locations.show(request.output.path()));
    } else {
      run(request, options, job, readout);
    }
  }

  private static void run(Request request, Options options, Job job, Readout readout) {
    Opened opened = open(request, options, job, readout, List.of());
    opened.write(readout, opened.targets().rows(), job);
  }

  /** Opens the model and the targets, with room for a readout's columns and some others. */
  Opened open(Options options, Job job, Readout readout, List<String> others) {
    return open(request(options, job), options, job, readout, others);
  }

  /** A model, and what the options say of its targets and their results. */
  private record Request(
      FittedModel model,
      Optional<InputFiles> files,
      Optional<Grid> grid,
      Optional<TimeAxis> times,
      Optional<Mask> mask,
      Output output) {}

  /** Refuses what can be refused without Spark, and reads the model. */
  private Request request(Options options, Job job) {
    requireOneWay(options);
    Path folder = job.model(options.get(PathOptions.MODEL));
    Optional<InputFiles> files = options.find(INPUT).map(job::inputFiles);
    options.find(BlendOptions.FIRST_GUESS).ifPresent(job::input);
    Optional<NamedFormat> format = options.find(NamedFormat.OPTION);
    boolean analysis = format.equals(Optional.of(NamedFormat.GHRSST));
    Optional<Mask> mask =
        ViewOptions.mask(options, job)
            .or(() -> analysis ? Optional.of(Mask.bundled()) : Optional.empty());
    Optional<TimeAxis> times = options.find(ViewOptions.TIMES);
    if (times.isPresent() && files.isPresent()) {
      throw new BadInputException(
          "--times goes with --grid or --all. For --input, give a time column, or --set"
              + " time=TIME.");
    }
    if (!analysis && options.has(GhrsstFile.ATTRIBUTE)) {
      job.warn("--attribute has no effect here. It serves only --format ghrsst.");
    }
    Output output =
        PathOptions.claim(
            options, job, format.map(own -> List.of(own.extension())).orElse(extensions));
    Optional<Grid> grid = grid(options, Locations.hasExtension(output.path(), ".png"));
    if (format.isPresent()) {
      format.get().check(options.get(ALL), grid, times, options);
    } else if (files.filter(own -> own.format() == InputFiles.Format.NETCDF).isEmpty()) {
      Results.check(output.path(), grid, times);
    }

    FittedModel model = ModelFormat.read(job::spark, job.hadoop(), folder, job);
    if (times.isPresent() && model.design().timeline() == null && !analysis) {
      job.warn("The model has no time, so its results are the same at each of --times.");
    }
    return new Request(model, files, grid, times, mask, output);
  }

  private static Opened open(
      Request request, Options options, Job job, Readout readout, List<String> others) {
    FittedModel model = request.model;
    Optional<InputFiles> files = request.files;
    TargetTable targets =
        files.isPresent()
            ? TargetTable.ofFile(
                TableInput.bind(TableInput.stored(files.get(), model, options, job), model, job),
                request.output.path(),
                job)
            : TargetTable.ofPlaces(
                model,
                places(model.domain(), request.grid, options, job.spark()),
                request.grid,
                request.times,
                options);
    if (files.isEmpty()) {
      targets.rows().reportLevels(job);
      Units.requireAgreement(model, options);
    } else {
      Units.reportTargets(model, targets.rows(), job);
    }
    if (options.has(BlendOptions.FIRST_GUESS)) {
      targets = targets.with(FirstGuesses.asOffset(model, targets.rows(), options, job));
    }
    List<String> results =
        Stream.concat(
                Stream.concat(
                    others.stream(), Stream.of(Results.WKT).filter(any -> options.get(WKT))),
                ResultColumn.names(readout.columnsAt(targets.rows())).stream())
            .toList();

    TargetTable roomy = targets.withRoomFor(results, job);
    return new Opened(
        model, request.mask.map(roomy::masked).orElse(roomy), request.output, options);
  }

  private void requireOneWay(Options options) {
    if (Stream.of(options.has(INPUT), options.has(GRID), options.get(ALL), options.has(RANDOM))
            .filter(given -> given)
            .count()
        != 1) {
      throw new BadInputException(
          "Give exactly one of --input, --grid and --all%s, to say where.",
          ways.options().contains(RANDOM) ? ", or --random" : "");
    }
  }

  private static Dataset<Row> places(
      Domain domain, Optional<Grid> grid, Options options, SparkSession spark) {
    if (grid.isPresent()) {
      return grid.get().table(spark);
    }
    return options
        .find(RANDOM)
        .map(Simulation.Placement::random)
        .orElse(Simulation.Placement.ALL)
        .on(domain, spark, options.get(Suggestion.SEED));
  }

  private static Optional<Grid> grid(Options options, boolean forMap) {
    Double step = options.orNull(GRID);
    if (step == null) {
      if (options.has(ViewOptions.REGION)) {
        throw new BadInputException("--region needs --grid. To choose among rows, use --where.");
      }
      return Optional.empty();
    }
    Extent region = options.find(ViewOptions.REGION).orElse(Extent.GLOBE);
    Grid grid = region.grid(step);
    double coarser =
        forMap ? Math.ceil((double) Math.max(grid.columns(), grid.rows()) / MOST_MAP_CELLS) : 1;
    return Optional.of(region.grid(coarser * step));
  }
}
