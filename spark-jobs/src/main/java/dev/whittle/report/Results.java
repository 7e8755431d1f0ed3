package dev.whittle.report;

import dev.whittle.Progress;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.TableWriter;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Grid;
import dev.whittle.model.Reading;
import dev.whittle.model.Role;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of results, and what a picture of it needs to know.
 *
 * @param shown the columns that hold results
 * @param grid the grid that the rows are cells of, if they are
 */
public record Results(
    Dataset<Row> table,
    List<String> shown,
    FittedModel model,
    Reading reading,
    Optional<Grid> grid) {
  /** The extensions that {@link #write} knows. */
  public static final List<String> EXTENSIONS =
      Stream.concat(TableWriter.EXTENSIONS.stream(), Stream.of(".png")).toList();

  private static final int MOST_PANELS = 4;

  /** Writes in the format of the output's extension. */
  public void write(Output output, Progress progress) {
    if (Locations.hasExtension(output.path(), ".png")) {
      writeMap(output, progress);
    } else {
      TableWriter.write(table, output);
    }
  }

  private void writeMap(Output output, Progress progress) {
    List<String> columns =
        shown.stream()
            .filter(name -> !name.equals(FittedModel.Outputs.DEFAULT.sdTotal()))
            .limit(MOST_PANELS)
            .toList();
    Places places = Places.collect(table, model.lonLat(table, reading), columns);
    Layer layer = grid.<Layer>map(cells -> GridLayer.of(cells, places)).orElse(places);
    List<MapImage.Panel> panels = columns.stream().map(this::panel).toList();
    output.writeFile(out -> MapImage.write(layer, panels, out, progress));
  }

  private MapImage.Panel panel(String column) {
    boolean spread = column.equals(FittedModel.Outputs.DEFAULT.sd());
    String title =
        model.design().columns().get(Role.VALUE)
            + ": "
            + (spread ? "standard deviation" : column.replace('_', ' '))
            + model.provenance().units().map(unit -> " (" + unit + ")").orElse("");
    return new MapImage.Panel(
        title, spread ? ColorScale.Palette.MAGMA : ColorScale.Palette.VIRIDIS);
  }
}
