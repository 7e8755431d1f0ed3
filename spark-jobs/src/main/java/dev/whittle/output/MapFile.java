package dev.whittle.output;

import dev.whittle.Progress;
import dev.whittle.design.BoundTable;
import dev.whittle.domain.SiteColumns;
import dev.whittle.draw.GridLayer;
import dev.whittle.draw.Layer;
import dev.whittle.draw.MapImage;
import dev.whittle.draw.NetworkLayer;
import dev.whittle.draw.Places;
import dev.whittle.io.stored.Output;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Reliability;
import dev.whittle.model.ResultColumn;
import dev.whittle.table.Grid;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Results as a picture. */
public final class MapFile {
  static final String EXTENSION = ".png";

  private static final int MOST_PANELS = 4;
  private static final Set<ResultColumn.Quantity> NOT_DRAWN =
      Set.of(
          ResultColumn.Quantity.SD_TOTAL,
          ResultColumn.Quantity.PROBABILITY,
          ResultColumn.Quantity.DERIVATIVE);

  private MapFile() {}

  static void write(Results results, Output output, Progress progress) {
    List<ResultColumn> columns =
        results.columns().stream()
            .filter(column -> !NOT_DRAWN.contains(column.quantity()))
            .limit(MOST_PANELS)
            .toList();
    Layer layer = layer(results.model(), results.rows(), columns, results.grid());
    blankUnreliableCells(layer, columns, results.model())
        .ifPresent(note -> progress.warn("%s", note));
    List<MapImage.Panel> panels =
        IntStream.range(0, columns.size())
            .mapToObj(k -> Captions.panel(k, columns.get(k), results.model()))
            .toList();
    output.writeFile(out -> MapImage.write(layer, panels, out, progress));
  }

  /** Computes some columns, and brings them to the driver to be drawn. */
  public static Layer layer(
      FittedModel model, BoundTable rows, List<ResultColumn> columns, Optional<Grid> grid) {
    List<String> names = ResultColumn.names(columns);
    Optional<SiteColumns> sites = rows.domain().siteColumns();
    if (sites.isPresent() && grid.isEmpty()) {
      return NetworkLayer.collect(
          sites.get().placed(),
          rows.table(),
          rows.site(),
          names,
          model.fit().fields().get(0).observedNodes());
    }
    Places places = Places.collect(rows.table(), rows.lonLat(), names);
    return grid.<Layer>map(cells -> GridLayer.of(cells, places)).orElse(places);
  }

  /**
   * Blanks a grid's cells where the model swings widely. If there were any, returns a sentence that
   * says so.
   */
  public static Optional<String> blankUnreliableCells(
      Layer layer, List<ResultColumn> columns, FittedModel model) {
    int sd =
        columns.stream().map(ResultColumn::quantity).toList().indexOf(ResultColumn.Quantity.SD);
    double spread = Reliability.spread(model).orElse(0);
    if (sd < 0 || spread == 0 || !(layer instanceof GridLayer cells)) {
      return Optional.empty();
    }
    int blanked = cells.blankWildCells(sd, spread);
    return blanked == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "The map leaves %,d cells blank, hatched in pink, where the sd is above %.3g,"
                    + " because the model swings widely away from its data. Try --resolution full,"
                    + " or give --variance.",
                blanked,
                spread / 2));
  }
}
