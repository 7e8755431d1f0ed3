package dev.whittle.job.source;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.catalog.BlendOptions;
import dev.whittle.catalog.FileOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.distributed.Collected;
import dev.whittle.distributed.Parcel;
import dev.whittle.fit.Blender;
import dev.whittle.io.Failures;
import dev.whittle.io.Locations;
import dev.whittle.io.Unit;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.netcdf.NetcdfOptions;
import dev.whittle.io.stored.StoredFolder;
import dev.whittle.io.table.Tables;
import dev.whittle.linalg.DoubleArrays;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Forecasts;
import dev.whittle.model.Predictions;
import dev.whittle.option.Options;
import dev.whittle.solver.Solution;
import dev.whittle.space.Points;
import dev.whittle.space.raster.FirstGuess;
import dev.whittle.space.raster.Raster;
import dev.whittle.space.sphere.Sphere;
import dev.whittle.store.ModelFormat;
import dev.whittle.table.Extent;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Role;
import dev.whittle.table.TimeAxis;
import dev.whittle.table.Timeline;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Opens what {@code --first-guess} names. Either kind becomes a raster, so a model that starts from
 * yesterday's does not hold the days before.
 */
public final class FirstGuesses {
  /** A grid of more cells than this is averaged. */
  private static final int MOST_GRID_CELLS = 1 << 23;

  /**
   * A model is drawn in at most so many cells where it has data, and elsewhere in cells so many
   * degrees wide.
   */
  private static final int MOST_MODEL_CELLS = 1_100_000;

  private static final double COARSE_DEGREES = 3;

  /** The detail reaches this share of the data's extent beyond them. */
  private static final double MARGIN = 0.15;

  private final SparkSession spark;
  private final Options options;
  private final Progress progress;

  private FirstGuesses(SparkSession spark, Options options, Progress progress) {
    this.spark = spark;
    this.options = options;
    this.progress = progress;
  }

  /**
   * The first guess that some options name, if any.
   *
   * @param rejected is given the rows that a fit sets aside, or null
   */
  public static Blender.Extras open(
      SparkSession spark,
      Options options,
      @Nullable Consumer<Dataset<Row>> rejected,
      Progress progress) {
    String name = options.orNull(BlendOptions.FIRST_GUESS);
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Path path = name == null ? null : Locations.resolve(name, hadoop);
    boolean isModel = path != null && StoredFolder.Kind.MODEL.isIn(path, hadoop);
    if ((name == null || isModel)
        && (options.has(BlendOptions.GUESS_VARIABLE) || options.has(BlendOptions.GUESS_SELECT))) {
      progress.warn(
          "--guess-variable and --guess-select have no effect here. They serve only a NetCDF file"
              + " as --first-guess.");
    }
    if (name == null || path == null) {
      return new Blender.Extras(null, null, rejected);
    }
    FirstGuesses guesses = new FirstGuesses(spark, options, progress);
    if (isModel) {
      FittedModel model = ModelFormat.read(spark, path, progress);
      return new Blender.Extras(
          guesses.ofModel(model), model.provenance().source().units(), rejected);
    }
    Dataset<Row> table = guesses.read(InputFiles.find(name, hadoop, progress), name);
    StructField value = NetcdfFiles.valueField(table.schema()).orElseThrow();
    return new Blender.Extras(
        FirstGuess.of(
            guesses.ofGrid(
                table.select(col("lon"), col("lat"), Tables.column(value.name()).as("value")),
                NetcdfFiles.isRectilinear(table.schema()),
                name),
            null),
        Unit.of(value),
        rejected);
  }

  /** Targets with the first guess that some options name as their model's offset. */
  public static BoundTable asOffset(
      FittedModel model, BoundTable targets, Options options, Progress progress) {
    String column = model.design().columns().get(Role.OFFSET);
    if (column == null && model.design().blend().guess() != null) {
      progress.warn("--first-guess has no effect here. The model keeps its own.");
      return targets;
    }
    if (column == null || Tables.find(targets.table().schema(), column).isPresent()) {
      throw new BadInputException(
          "--first-guess gives a model's --offset to targets that lack it, but here %s. Leave it"
              + " out.",
          column == null ? "the model has no offset" : "they have '" + column + "'");
    }
    Blender.Extras opened = open(targets.spark(), options, null, progress);
    Unit.Change change =
        Unit.require(opened.guessUnits(), model.provenance().source().units(), "The first guess");
    Broadcast<Parcel<FirstGuess>> guess =
        Parcel.broadcast(targets.spark(), Objects.requireNonNull(opened.guess()));
    UDF2<@Nullable Double, @Nullable Double, Double> at =
        (lon, lat) ->
            lon == null || lat == null || !Double.isFinite(lon + lat)
                ? 0
                : change.of(guess.value().open().value(lon, lat));
    List<Column> lonLat = targets.lonLat();
    MetadataBuilder metadata = new MetadataBuilder();
    model.provenance().units().ifPresent(units -> metadata.putString(Unit.KEY, units));
    return targets.with(
        targets
            .table()
            .withColumn(
                column,
                udf(at, DataTypes.DoubleType)
                    .apply(lonLat.get(0), lonLat.get(1))
                    .as(column, metadata.build())));
  }

  private Dataset<Row> read(InputFiles files, String name) {
    if (files.format() != InputFiles.Format.NETCDF) {
      throw new BadInputException(
          "--first-guess %s is neither a NetCDF file nor a model. For a column of a table, give"
              + " --offset.",
          name);
    }
    Map<String, Integer> select = FileOptions.selection(options.get(BlendOptions.GUESS_SELECT));
    try {
      return NetcdfFiles.read(
          spark,
          files.files(),
          new NetcdfOptions(options.orNull(BlendOptions.GUESS_VARIABLE), select, false),
          progress.redirected(
              (level, message) ->
                  progress.report(
                      level,
                      message
                          .replace("--select", "--guess-select")
                          .replaceFirst(", or model time with --time time", ""))));
    } catch (BadInputException e) {
      throw new BadInputException(
              "The first guess cannot be read. %s Its own options are --guess-variable and"
                  + " --guess-select.",
              e)
          .because(e);
    }
  }

  /** A grid of meridians and parallels is kept as it is. Any other is averaged in square cells. */
  private Raster ofGrid(Dataset<Row> cells, boolean rectilinear, String name) {
    Dataset<Row> placed =
        cells.filter(col("lon").between(-720, 720).and(col("lat").between(-90, 90)));
    GridAxes axes =
        (rectilinear
                ? GridAxes.find(placed, List.of(col("lon"), col("lat")))
                : Optional.<GridAxes>empty())
            .filter(own -> own.cells() <= MOST_GRID_CELLS)
            .orElseGet(() -> squares(placed, name));
    // Cells are summed on the executors, so the driver never holds more than the raster.
    UDF2<Double, Double, Long> cell = axes::cell;
    double[] values = DoubleArrays.filled(Math.toIntExact(axes.cells()), Double.NaN);
    List<double[]> parts =
        Collected.rows(
            placed
                .filter(col("value").isNotNull())
                .groupBy(udf(cell, DataTypes.LongType).apply(col("lon"), col("lat")).as("cell"))
                .agg(avg("value").as("value")),
            List.of(col("cell").cast(DataTypes.DoubleType)),
            List.of("value"),
            Long.MAX_VALUE);
    parts.forEach(
        part ->
            IntStream.range(0, part.length / 2)
                .forEach(k -> values[(int) part[2 * k]] = part[2 * k + 1]));
    if (parts.stream().allMatch(part -> part.length == 0)) {
      throw new BadInputException(
          "The first guess %s has no value anywhere. Name another file, or give --guess-variable.",
          name);
    }
    return Raster.filled(axes.lons(), axes.lats(), values);
  }

  private GridAxes squares(Dataset<Row> cells, String name) {
    long count = Failures.unwrapping(cells::count);
    double[][] corners =
        Collected.forMap(
            cells.select(round(col("lon"), 1).as("lon"), round(col("lat"), 1).as("lat")).distinct(),
            List.of(),
            List.of("lon", "lat"));
    Extent extent = Extent.around(corners[0], corners[1]).widened(0.05);
    double step = Math.sqrt(extent.area() / Math.min(4.0 * count, MOST_GRID_CELLS));
    progress.info("The first guess %s is averaged in cells of %.3g°.", name, step);
    return GridAxes.of(extent.grid(Math.min(COARSE_DEGREES, step)));
  }

  private FirstGuess ofModel(FittedModel model) {
    if (model.domain().geography().isEmpty()
        || !model.domain().axes().isEmpty()
        || !model.design().response().family().hasNoise()) {
      throw new BadInputException(
          "--first-guess needs a model of a scalar on the globe, not of counts or classes. Give"
              + " another.");
    }
    Solution<?> field = model.fit().fields().get(0);
    Optional<Raster> earlier =
        Optional.ofNullable(model.design().blend().guess()).map(guess -> guess.field().detail());
    Optional<Points> places = field.observedPlaces();
    double step =
        Math.min(
            Math.toDegrees(
                places.isPresent()
                    ? field.step()
                    : Math.PI / 2 / Math.sqrt(model.summary().totals().rows())),
            COARSE_DEGREES / 3);
    Extent extent = places.map(FirstGuesses::around).orElse(Extent.GLOBE);
    if (earlier.isPresent() && earlier.get().lons().length > 1) {
      double[] lons = earlier.get().lons();
      double[] lats = earlier.get().lats();
      double own = (lons[lons.length - 1] - lons[0]) / (lons.length - 1);
      extent =
          extent.and(new Extent(lons[0], lons[lons.length - 1], lats[0], lats[lats.length - 1]));
      // The step follows the data only when they change by much, so that the raster does not creep
      // finer from day to day.
      step = step < own / 2 ? step : own;
    }
    step = Math.max(step, Math.sqrt(extent.area() / MOST_MODEL_CELLS));
    Grid detail = (extent.isGlobal() ? Extent.GLOBE : extent.widened(step / 2)).grid(step);
    progress.info("Drawing the first guess in %,d cells of %.3g°.", detail.cells(), step);
    return FirstGuess.of(
        draw(model, detail), extent.isGlobal() ? null : draw(model, Grid.global(COARSE_DEGREES)));
  }

  private static Extent around(Points places) {
    Extent tight =
        Extent.around(
            IntStream.range(0, places.count())
                .mapToDouble(i -> Sphere.longitude(places, i))
                .toArray(),
            IntStream.range(0, places.count())
                .mapToDouble(i -> Sphere.latitude(places, i))
                .toArray());
    return tight.widened(MARGIN * Math.sqrt(tight.area()));
  }

  /** A model's mean and variance. One with time is drawn at its latest. */
  private Raster draw(FittedModel model, Grid grid) {
    Dataset<Row> cells = grid.table(spark);
    ReadOptions reading = ReadOptions.DEFAULT.onGrid();
    Timeline timeline = model.design().timeline();
    if (timeline != null) {
      cells =
          TimeAxis.parse(
                  timeline.show(
                      Objects.requireNonNullElse(timeline.seen(), timeline.period()).end()))
              .repeat(cells);
      reading = reading.alongTimes(model.design().columns());
    }
    GridAxes axes = GridAxes.of(grid);
    Raster raster =
        new Raster(
            axes.lons(),
            axes.lats(),
            new double[(int) grid.cells()],
            new double[(int) grid.cells()]);
    Dataset<Row> predicted;
    try {
      predicted = Predictions.of(model, Forecasts.USUAL, model.bind(cells, reading)).table();
    } catch (BadInputException e) {
      throw new BadInputException(
              "The model of --first-guess cannot be drawn without its offset or covariates. Write"
                  + " it to NetCDF with predict, and give that. (%s)",
              e)
          .because(e);
    }
    for (double[] part :
        Collected.rows(
            predicted,
            List.of(col("lon"), col("lat")),
            List.of(Forecasts.USUAL.mean(), Forecasts.USUAL.sd()),
            Long.MAX_VALUE)) {
      for (int at = 0; at < part.length; at += 4) {
        int cell = (int) axes.cell(part[at], part[at + 1]);
        raster.values()[cell] = part[at + 2];
        raster.variances()[cell] = part[at + 3] * part[at + 3];
      }
    }
    return raster;
  }
}
