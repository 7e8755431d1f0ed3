package dev.whittle.output;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.domain.SiteColumns;
import dev.whittle.io.Locations;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.io.netcdf.format.ValueType;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.GeoJson;
import dev.whittle.io.table.TableWriter;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.Wkt;
import dev.whittle.model.FittedModel;
import dev.whittle.model.ResultColumn;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/**
 * A table of results, and what a picture of it needs to know.
 *
 * @param columns the columns that hold results
 * @param grid the grid that the rows are cells of, if they are
 * @param times the times at which each place is repeated, if it is
 */
public record Results(
    FittedModel model,
    BoundTable rows,
    List<ResultColumn> columns,
    Optional<Grid> grid,
    Optional<TimeAxis> times) {
  /** The extensions that {@link #write} knows. */
  public static final List<String> EXTENSIONS =
      Stream.concat(
              TableWriter.EXTENSIONS.stream(),
              Stream.of(GridFile.EXTENSION, MapFile.EXTENSION, MeshFile.EXTENSION))
          .toList();

  /** The column that {@link #withWkt} adds. */
  public static final String WKT = "wkt";

  /** The same results with the shape of each one's site. */
  public Results withWkt() {
    SiteColumns sites =
        model
            .domain()
            .siteColumns()
            .orElseThrow(
                () -> new BadInputException("--wkt needs a model on a graph. Leave it out."));
    sites.placed();
    return new Results(
        model,
        rows.with(
            table().withColumn(WKT, sites.map(rows.site(), DataTypes.StringType, Wkt::ofSite))),
        columns,
        grid,
        times);
  }

  Dataset<Row> table() {
    return rows.table();
  }

  List<String> names() {
    return ResultColumn.names(columns);
  }

  /** Refuses, before any work, targets that the output's format cannot hold. */
  public static void check(Path output, Optional<Grid> grid, Optional<TimeAxis> times) {
    int count = times.map(TimeAxis::count).orElse(1);
    if (Locations.hasExtension(output, MapFile.EXTENSION) && count > 1) {
      throw new BadInputException(
          "A map shows one time, but --times gives %,d. Give one, or write NetCDF.", count);
    }
    if (Locations.hasExtension(output, GridFile.EXTENSION)) {
      NetcdfGrid.requireRoom(grid.orElseThrow(Results::needsGrid).cells(), ValueType.DOUBLE);
    }
  }

  /** The refusal of NetCDF output for targets that lie on no grid. */
  public static BadInputException needsGrid() {
    return new BadInputException(
        "NetCDF output needs --grid, or a NetCDF --input on meridians and parallels. For other"
            + " targets, write .parquet, .csv or .geojson.");
  }

  /** Writes in the format of the output's extension. */
  public void write(Output output, Progress progress) {
    if (Locations.hasExtension(output.path(), MapFile.EXTENSION)) {
      MapFile.write(asNumbers(), output, progress);
    } else if (Locations.hasExtension(output.path(), GridFile.EXTENSION)) {
      GridFile.write(this, GridAxes.of(grid.orElseThrow(Results::needsGrid)), output);
    } else if (Locations.hasExtension(output.path(), MeshFile.EXTENSION)) {
      MeshFile.write(asNumbers(), output);
    } else if (Locations.hasExtension(output.path(), GeoJson.EXTENSION)) {
      GeoJson.write(rows.withAttributes(), geometry(), output);
    } else {
      TableWriter.write(rows.withAttributes(), output);
    }
  }

  /** The same results with each class as its index. */
  Results asNumbers() {
    Dataset<Row> numbers = table();
    for (ResultColumn column : columns) {
      if (column.quantity() == ResultColumn.Quantity.CLASS) {
        numbers =
            numbers.withColumn(
                column.name(), model.design().labels().indices(Tables.column(column.name())));
      }
    }
    return new Results(model, rows.with(numbers), columns, grid, times);
  }

  private Column geometry() {
    Optional<SiteColumns> sites = model.domain().siteColumns();
    if (sites.isEmpty() || grid.isPresent()) {
      List<Column> lonLat = rows.lonLat();
      return GeoJson.points(lonLat.get(0), lonLat.get(1));
    }
    sites.get().placed();
    return sites.get().map(rows.site(), DataTypes.StringType, GeoJson::ofSite);
  }
}
