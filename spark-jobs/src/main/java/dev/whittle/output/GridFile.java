package dev.whittle.output;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.whittle.BadInputException;
import dev.whittle.draw.Collected;
import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Parameter;
import dev.whittle.io.Output;
import dev.whittle.io.netcdf.NetcdfGrid;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.model.ResultColumn;
import dev.whittle.store.ProvenanceJson;
import dev.whittle.table.Grid;
import dev.whittle.table.TimeAxis;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataTypes;

/** Writes results on a grid as CF NetCDF. Cells that have no row are missing. */
final class GridFile {
  private static final int PLACE = 3;

  private GridFile() {}

  /**
   * The driver holds each cell's place and results as they arrive, and the results again in order.
   */
  static void checkRoom(Grid grid, int times, int columns) {
    double cells = (double) grid.cells() * times;
    double bytes = cells * Double.BYTES * (2 * (PLACE + columns) + columns);
    if (cells > Integer.MAX_VALUE / 2.0 || bytes > 0.8 * Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          "NetCDF output of %,.0f cells needs %,.0f MB on the driver, and takes at most 2^30 cells."
              + " Raise --driver-memory, use a coarser --grid or fewer --times, or write Parquet.",
          cells, bytes / 0.8 / (1 << 20));
    }
  }

  static void write(Results results, Grid grid, Output output) {
    NetcdfGrid file =
        new NetcdfGrid(
            IntStream.range(0, grid.columns()).mapToDouble(grid::longitude).toArray(),
            IntStream.range(0, grid.rows()).mapToDouble(grid::latitude).toArray());
    if (results.times().isPresent()) {
      TimeAxis times = results.times().get();
      file = times.dates() ? file.times(times.instants()) : file.times(times.values());
    }
    FittedModel model = results.model();
    describe(file, model);
    double[][] layers = layers(results, grid);
    for (int k = 0; k < layers.length; k++) {
      ResultColumn column = results.columns().get(k);
      file.variable(
          column.name(),
          Captions.units(column, model).orElse(""),
          Captions.title(column.meaning(), model),
          layers[k]);
    }
    output.writeFile(file::write);
  }

  private static void describe(NetcdfGrid file, FittedModel model) {
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    file.attribute("title", Captions.title("Gaussian-process analysis", model))
        .attribute("source", "Whittle " + Provenance.version())
        .attribute("history", now + " written by Whittle")
        .attribute("comment", model.summary().description())
        .attribute("model_rows", model.summary().totals().rows());
    Hyperparameters values = model.summary().hyperparameters();
    for (Parameter parameter : model.parameters()) {
      file.attribute("model_" + parameter.key().replace('.', '_'), values.get(parameter));
    }
    file.attribute("model_likelihood", model.design().response().family().key());
    ProvenanceJson.entries(model.provenance())
        .forEach((topic, text) -> file.attribute("fit_" + topic, text));
  }

  /** Each column as [time][lat][lon]. */
  private static double[][] layers(Results results, Grid grid) {
    Optional<TimeAxis> times = results.times();
    int cells = Math.toIntExact(grid.cells());
    Column time = times.isPresent() ? col(TimeAxis.COLUMN).cast(DataTypes.DoubleType) : lit(0.0);
    List<double[]> parts =
        Collected.rows(
            results.table(),
            List.of(col("lon"), col("lat"), time),
            results.names(),
            Long.MAX_VALUE);
    double[][] layers =
        new double[results.names().size()][cells * times.map(TimeAxis::count).orElse(1)];
    Arrays.stream(layers).forEach(layer -> Arrays.fill(layer, Double.NaN));
    for (double[] part : parts) {
      for (int at = 0; at < part.length; at += PLACE + layers.length) {
        int cell =
            (times.isPresent() ? times.get().index(part[at + 2]) * cells : 0)
                + grid.row(part[at + 1]) * grid.columns()
                + grid.column(part[at]);
        for (int k = 0; k < layers.length; k++) {
          layers[k][cell] = part[at + PLACE + k];
        }
      }
    }
    return layers;
  }
}
