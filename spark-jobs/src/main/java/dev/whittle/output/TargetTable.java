package dev.whittle.output;

import dev.whittle.Progress;
import dev.whittle.catalog.RowOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.Cells;
import dev.whittle.io.netcdf.NetcdfFiles;
import dev.whittle.io.table.GeoJson;
import dev.whittle.io.table.Mask;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import dev.whittle.model.FittedModel;
import dev.whittle.option.Options;
import dev.whittle.table.Grid;
import dev.whittle.table.GridAxes;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.RowFilter;
import dev.whittle.table.TimeAxis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Targets on their way to an output.
 *
 * @param grid the grid that the rows are cells of, if they are
 * @param times the times at which each place is repeated, if it is
 */
public record TargetTable(BoundTable rows, Optional<Grid> grid, Optional<TimeAxis> times) {

  /**
   * The rows of a user's file. Their text becomes numbers where the output has types, or could not
   * hold it as written. Ids stay text.
   */
  public static TargetTable ofFile(BoundTable rows, Path output, Progress progress) {
    Dataset<Row> text = rows.table();
    rows.domain().survey(text, rows.reader(), progress);
    boolean typed = Locations.hasExtension(output, ".parquet", GeoJson.EXTENSION);
    Set<String> ids = rows.domain().textColumns(rows.reader());
    Predicate<String> numbers =
        name ->
            !ids.contains(name) && (typed || Cells.of(text.schema().apply(name)).hasDecimalComma());
    return new TargetTable(
        rows.with(TextColumns.typed(text, numbers)), Optional.empty(), Optional.empty());
  }

  /** Places that Whittle made, at each of some times, under {@code --set} and {@code --where}. */
  public static TargetTable ofPlaces(
      FittedModel model,
      Dataset<Row> places,
      Optional<Grid> grid,
      Optional<TimeAxis> times,
      Options options) {
    ReadOptions reading =
        grid.isPresent() ? ReadOptions.of(options).onGrid() : ReadOptions.of(options);
    Dataset<Row> repeated = times.map(axis -> axis.repeat(places)).orElse(places);
    BoundTable all =
        model.bind(
            RowFilter.withConstants(repeated, options),
            times.isPresent() ? reading.alongTimes(model.design().columns()) : reading);
    // The condition may name the attributes of roads.
    Column[] own = Arrays.stream(all.table().columns()).map(Tables::column).toArray(Column[]::new);
    return new TargetTable(
        options
            .find(RowOptions.WHERE)
            .map(where -> all.with(Tables.where(all.withAttributes(), where).select(own)))
            .orElse(all),
        grid,
        times);
  }

  /** Renames each column that a result would hide, and says so. */
  public TargetTable withRoomFor(List<String> results, Progress progress) {
    StructType schema = rows.table().schema();
    Dataset<Row> table = rows.table();
    ReadOptions reading = rows.reading();
    for (String column : schema.fieldNames()) {
      if (results.stream().anyMatch(column::equalsIgnoreCase)) {
        String name = column + "_input";
        while (Tables.find(schema, name).isPresent()) {
          name += "_input";
        }
        progress.warn(
            "The input's column '%s' is kept as '%s', to make room for the result.", column, name);
        table = table.withColumnRenamed(column, name);
        reading = reading.following(rows.design().columns(), column, name);
      }
    }
    return new TargetTable(
        new BoundTable(table, rows.domain(), rows.design(), reading), grid, times);
  }

  /**
   * Whether the targets lie on meridians and parallels: those of their own grid, or of the NetCDF
   * files that they come from.
   */
  public boolean isGridded() {
    return grid.isPresent() || NetcdfFiles.isRectilinear(rows.table().schema());
  }

  /** Those meridians and parallels. */
  public Optional<GridAxes> axes() {
    return grid.map(GridAxes::of)
        .or(() -> isGridded() ? GridAxes.find(rows.table(), rows.lonLat()) : Optional.empty());
  }

  /** The same targets with other columns. */
  public TargetTable with(BoundTable other) {
    return new TargetTable(other, grid, times);
  }

  /** The targets at sea. */
  public TargetTable masked(Mask mask) {
    return new TargetTable(rows.with(mask.apply(rows.table(), rows.lonLat())), grid, times);
  }
}
