package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.inference.Scores;
import dev.whittle.io.Locations;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.io.input.InputFiles;
import dev.whittle.io.table.Mask;
import dev.whittle.io.table.Tables;
import dev.whittle.io.table.TextColumns;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.option.Options;
import dev.whittle.table.Grid;
import dev.whittle.table.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The sea-surface job on bundled real data. */
final class OceanDemo {
  private static final String DATA = "coads-sst-january.csv";

  /** The data are the centres of cells of this size. */
  private static final int CELL_DEGREES = 2;

  /**
   * A field this smooth has no detail beyond the basis. What differs from one cell to the next is
   * then noise.
   */
  private static final double SMOOTHNESS = 2;

  private OceanDemo() {}

  /** Writes the data, the model and the map into a folder, and scores the held-out rows. */
  static Scores demonstrate(Path folder, Job job) throws IOException {
    job.info(
        "Sea-surface temperature in January, from the COADS climatology of ship reports (NOAA).");
    Path data = new Path(folder, DATA);
    try (InputStream in =
            Objects.requireNonNull(OceanDemo.class.getResourceAsStream("/demo/" + DATA));
        OutputStream out = Locations.fileSystem(data, job.hadoop()).create(data)) {
      in.transferTo(out);
    }
    InputFiles files = InputFiles.find(data.toString(), job.hadoop(), job);
    Dataset<Row> rows =
        TextColumns.typed(Tables.read(job.spark(), files, CsvOptions.DETECT, job), name -> true);
    Column heldOut = pmod(cell("lon").plus(cell("lat").multiply(3)), lit(10)).equalTo(0);
    Options options =
        Options.NONE
            .with(ObservationOptions.VALUE, "sst")
            .with(BasisOptions.RESOLUTION, Resolution.SPECTRAL)
            .with(KernelOptions.NU, SMOOTHNESS);
    FittedModel fitted =
        FittedModel.fit(rows.filter(heldOut.equalTo(false)), job.domain(options), options, job);
    FittedModel model = fitted.with(fitted.provenance().with(Provenance.Source.of(DATA, "°C")));

    Grid grid = Grid.global(0.5);
    Dataset<Row> targets =
        Mask.bundled().apply(grid.table(job.spark()), List.of(col("lon"), col("lat")));
    DemoFiles.write(model, targets, Optional.of(grid), folder, job);
    return Comparison.evaluate(model, model.bind(rows.filter(heldOut), ReadOptions.DEFAULT), job);
  }

  private static Column cell(String coordinate) {
    return floor(col(coordinate).divide(CELL_DEGREES));
  }
}
