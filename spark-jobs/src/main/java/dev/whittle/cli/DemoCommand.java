package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;

import dev.whittle.inference.Scores;
import dev.whittle.io.InputFiles;
import dev.whittle.io.Locations;
import dev.whittle.io.Output;
import dev.whittle.io.Tables;
import dev.whittle.io.TextColumns;
import dev.whittle.io.csv.CsvOptions;
import dev.whittle.model.Domains;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Grid;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Outputs;
import dev.whittle.model.Reading;
import dev.whittle.model.Resolution;
import dev.whittle.model.Role;
import dev.whittle.model.Settings;
import dev.whittle.report.Results;
import dev.whittle.space.Truncation;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The whole job on bundled real data. */
@Command(
    name = "demo",
    description = "Fit sea-surface temperatures or traffic speeds, score the fit, and draw a map.")
final class DemoCommand extends Subcommand {
  private static final String DATA = "coads-sst-january.csv";

  /** The data are the centres of cells of this size. */
  private static final int CELL_DEGREES = 2;

  /** What there is to show. */
  enum Topic {
    OCEAN,
    ROADS
  }

  @Parameters(
      paramLabel = "TOPIC",
      arity = "0..1",
      description = "ocean (real data; the default) or roads (a synthetic city).")
  Topic topic = Topic.OCEAN;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where to write (default: whittle-demo).")
  @Nullable String folder;

  @Option(names = "--overwrite", description = "Replace an earlier demo in --output.")
  boolean overwrite;

  @Override
  void run(Job job) {
    // The default folder is scratch: running the demo twice should just work.
    Output output =
        job.output(Objects.requireNonNullElse(folder, "whittle-demo"), overwrite || folder == null);
    Scores[] scores = new Scores[1];
    output.write(
        staged ->
            scores[0] =
                topic == Topic.ROADS
                    ? RoadsDemo.demonstrate(staged, job)
                    : demonstrate(staged, job));
    job.info(
        "Wrote the data, the model and map.png to %s. Scores on the held-out rows:",
        Locations.show(output.path()));
    job.print(EvaluateCommand.json(scores[0]));
  }

  private static Scores demonstrate(Path folder, Job job) throws IOException {
    job.info(
        "Sea-surface temperature in January, from the COADS climatology of ship reports (NOAA).");
    Path data = new Path(folder, DATA);
    try (InputStream in =
            Objects.requireNonNull(DemoCommand.class.getResourceAsStream("/demo/" + DATA));
        OutputStream out = Locations.fileSystem(data, job.hadoop()).create(data)) {
      in.transferTo(out);
    }
    InputFiles files = InputFiles.find(data.toString(), job.hadoop(), job);
    Dataset<Row> rows =
        TextColumns.typed(Tables.read(job.spark(), files, CsvOptions.DETECT, job), name -> true);
    Column heldOut = pmod(cell("lon").plus(cell("lat").multiply(3)), lit(10)).equalTo(0);
    Reading reading = Reading.DEFAULT.with(Role.VALUE, "sst");
    Settings settings = Settings.of(Resolution.SPECTRAL, Truncation.DEFAULT, Map.of());

    FittedModel model =
        FittedModel.fit(
                rows.filter(heldOut.equalTo(false)),
                Domains.named("sphere"),
                settings,
                reading,
                job)
            .noting("input", DATA)
            .noting("units", "°C");
    ModelFormat.write(model, new Path(folder, "model"), job.hadoop());

    Grid grid = Grid.global(0.5);
    Dataset<Row> sea = rows.select(cell("lon").as("x"), cell("lat").as("y"));
    Dataset<Row> targets =
        grid.table(job.spark())
            .join(
                sea, cell("lon").equalTo(col("x")).and(cell("lat").equalTo(col("y"))), "left_semi");
    Outputs outputs = Outputs.DEFAULT;
    new Results(
            model.predict(targets, reading).table(),
            outputs.names(),
            model,
            reading,
            Optional.of(grid))
        .write(
            Output.claim(new Path(folder, "map.png").toString(), false, List.of(), job.hadoop()),
            job);
    return model.evaluate(rows.filter(heldOut), reading, job);
  }

  private static Column cell(String coordinate) {
    return floor(col(coordinate).divide(CELL_DEGREES));
  }
}
