package dev.whittle.report;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.io.GeoJson;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.TableWriter;
import dev.whittle.io.Tables;
import dev.whittle.model.Family;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Grid;
import dev.whittle.model.Network;
import dev.whittle.model.Outputs;
import dev.whittle.model.Reading;
import dev.whittle.model.Role;
import dev.whittle.model.SiteIndex;
import dev.whittle.model.TimeAxis;
import dev.whittle.model.Transform;
import dev.whittle.space.Totals;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of results, and what a picture of it needs to know.
 *
 * @param shown the columns that hold results
 * @param grid the grid that the rows are cells of, if they are
 * @param times the times at which each place is repeated, if it is
 */
public record Results(
    Dataset<Row> table,
    List<String> shown,
    FittedModel model,
    Reading reading,
    Optional<Grid> grid,
    Optional<TimeAxis> times) {
  /** The extensions that {@link #write} knows. */
  public static final List<String> EXTENSIONS =
      Stream.concat(TableWriter.EXTENSIONS.stream(), Stream.of(".nc", ".png", MeshFile.EXTENSION))
          .toList();

  private static final int MOST_PANELS = 4;

  /** Results with no time axis. */
  public Results(
      Dataset<Row> table,
      List<String> shown,
      FittedModel model,
      Reading reading,
      Optional<Grid> grid) {
    this(table, shown, model, reading, grid, Optional.empty());
  }

  /** Refuses, before any work, targets that the output's format cannot hold. */
  public static void check(
      Path output, Optional<Grid> grid, Optional<TimeAxis> times, int columns) {
    int count = times.map(TimeAxis::count).orElse(1);
    if (Locations.hasExtension(output, ".png") && count > 1) {
      throw new BadInputException(
          "A map shows one time, but --times gives %,d. Give one, or write NetCDF.", count);
    }
    if (Locations.hasExtension(output, ".nc")) {
      GridFile.checkRoom(grid.orElseThrow(Results::needsGrid), count, columns);
    }
  }

  private static BadInputException needsGrid() {
    return new BadInputException(
        "NetCDF output needs --grid. For other targets, write .parquet, .csv or .geojson.");
  }

  /** Writes in the format of the output's extension. */
  public void write(Output output, Progress progress) {
    if (Locations.hasExtension(output.path(), ".png")) {
      asNumbers().writeMap(output, progress);
    } else if (Locations.hasExtension(output.path(), ".nc")) {
      GridFile.write(asNumbers(), grid.orElseThrow(Results::needsGrid), output);
    } else if (Locations.hasExtension(output.path(), MeshFile.EXTENSION)) {
      MeshFile.write(asNumbers(), output);
    } else if (Locations.hasExtension(output.path(), GeoJson.EXTENSION)) {
      GeoJson.write(table, geometry(), output);
    } else {
      TableWriter.write(table, output);
    }
  }

  /** The same results with each class as its index. */
  private Results asNumbers() {
    Dataset<Row> numbers = table;
    for (String name : shown) {
      if (model.design().holdsClasses(name)) {
        numbers = numbers.withColumn(name, model.design().labels().indices(Tables.column(name)));
      }
    }
    return new Results(numbers, shown, model, reading, grid, times);
  }

  /** The unit of a result column, if it is known. */
  static Optional<String> units(String column, FittedModel model) {
    String per = column.contains("gradient_") ? " km-1" : "";
    return model
        .provenance()
        .units()
        .filter(any -> !model.design().response().family().isClassifier())
        .map(unit -> unit + per);
  }

  /** A result column in words. */
  static String describe(String column, FittedModel model) {
    String meaning =
        switch (column) {
          case "sd" -> "standard deviation";
          case "sd_total" -> "standard deviation of a new observation";
          default -> column.replace('_', ' ');
        };
    List<String> classes = model.design().labels().names();
    Family family = model.design().response().family();
    if (model.design().holdsClasses(column)) {
      meaning += ", from 0 for " + String.join(", ", classes);
    } else if (family.isClassifier() && column.equals(Outputs.DEFAULT.mean())) {
      meaning =
          "probability of " + (family == Family.BERNOULLI ? classes.get(1) : "the likeliest class");
    }
    return model.design().subject() + ": " + meaning;
  }

  /** Computes some columns, and brings them to the driver to be drawn. */
  Layer layer(List<String> columns) {
    Optional<Network> network = model.domain().network();
    if (network.isPresent() && grid.isEmpty()) {
      return NetworkLayer.collect(
          placed(network.get()), table, SiteIndex.of(model, table, reading), columns);
    }
    Places places = Places.collect(table, model.lonLat(table, reading), columns);
    return grid.<Layer>map(cells -> GridLayer.of(cells, places)).orElse(places);
  }

  /** Blanks a grid's wild cells. If there were any, returns a sentence that says so. */
  static Optional<String> tame(Layer layer, List<String> columns, FittedModel model) {
    int sd = columns.indexOf(Outputs.DEFAULT.sd());
    if (sd < 0
        || !model.design().columns().containsKey(Role.VALUE)
        || !model.design().response().family().hasNoise()
        || !(layer instanceof GridLayer cells)) {
      return Optional.empty();
    }
    Totals totals = model.summary().totals();
    double spread = Math.sqrt(totals.variance());
    if (model.design().response().transform() == Transform.LOG) {
      if (model.design().columns().containsKey(Role.OFFSET)) {
        return Optional.empty();
      }
      spread =
          Math.exp(totals.mean() + totals.variance() / 2)
              * Math.sqrt(Math.expm1(totals.variance()));
    }
    int blanked = cells.blankWildCells(sd, spread);
    return blanked == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "The map leaves %,d cells blank where the sd is above %.3g, because the model"
                    + " swings widely away from its data. Try --resolution full, or give"
                    + " --variance.",
                blanked,
                spread / 2));
  }

  private void writeMap(Output output, Progress progress) {
    List<String> columns =
        shown.stream()
            .filter(name -> !name.startsWith(Outputs.DEFAULT.sdTotal()))
            .filter(name -> !name.startsWith("probability_"))
            .filter(name -> !name.startsWith("gradient_") || name.equals("gradient_norm"))
            .limit(MOST_PANELS)
            .toList();
    Layer layer = layer(columns);
    tame(layer, columns, model).ifPresent(note -> progress.warn("%s", note));
    List<MapImage.Panel> panels =
        IntStream.range(0, columns.size())
            .mapToObj(k -> MapImage.Panel.of(k, columns.get(k), model))
            .toList();
    output.writeFile(out -> MapImage.write(layer, panels, out, progress));
  }

  private Column geometry() {
    Optional<Network> network = model.domain().network();
    if (network.isEmpty() || grid.isPresent()) {
      List<Column> lonLat = model.lonLat(table, reading);
      return GeoJson.points(lonLat.get(0), lonLat.get(1));
    }
    return GeoJson.onRoads(
        table.sparkSession(),
        placed(network.get()).roads(),
        network.get().onSegments(),
        SiteIndex.of(model, table, reading));
  }

  private static Network placed(Network network) {
    if (!network.roads().hasPositions()) {
      throw new BadInputException(
          "The model's graph has no positions, so it cannot be mapped. Fit it with --nodes FILE, a"
              + " table of id, lon and lat, or write .csv or .parquet.");
    }
    return network;
  }
}
