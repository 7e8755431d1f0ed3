package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.exp;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.whittle.inference.Hyperparameters;
import dev.whittle.inference.Learning;
import dev.whittle.inference.Mean;
import dev.whittle.inference.Scores;
import dev.whittle.io.Output;
import dev.whittle.io.TableWriter;
import dev.whittle.kernel.Matern;
import dev.whittle.model.Domain;
import dev.whittle.model.FittedModel;
import dev.whittle.model.GraphSource;
import dev.whittle.model.ModelFormat;
import dev.whittle.model.Outputs;
import dev.whittle.model.Reading;
import dev.whittle.model.Resolution;
import dev.whittle.model.Response;
import dev.whittle.model.Role;
import dev.whittle.model.Settings;
import dev.whittle.model.Simulation;
import dev.whittle.model.Tuning;
import dev.whittle.report.Results;
import dev.whittle.space.Truncation;
import dev.whittle.space.graph.Graph;
import dev.whittle.space.graph.SyntheticCity;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/** The traffic job on a synthetic city, whose speeds are known on a fifth of its segments. */
final class RoadsDemo {
  private static final String DATA = "synthetic-speeds.csv";
  private static final String VALUE = "synthetic_speed";

  /** The logarithm of the congestion. */
  private static final Hyperparameters FIELD = new Hyperparameters(new Matern(2, 9, 0.1), 0.005);

  private RoadsDemo() {}

  /** Writes the data, the model and the map into a folder, and scores the other segments. */
  static Scores demonstrate(Path folder, Job job) throws IOException {
    job.info("A synthetic city with synthetic speeds: nothing here was measured.");
    SyntheticCity city = SyntheticCity.generate(1);
    Domain domain =
        GraphSource.NONE.over(GraphSource.Support.SEGMENTS).on(city.graph(), job::spark);
    Dataset<Row> segments = speeds(city, domain, job).localCheckpoint();
    Column observed = pmod(xxhash64(col("source"), col("target")), lit(5)).equalTo(0);
    TableWriter.write(segments.filter(observed), claim(folder, DATA, job));

    Reading reading = Reading.DEFAULT.with(Role.VALUE, VALUE);
    Settings settings =
        new Settings(
            Resolution.FULL,
            Truncation.DEFAULT,
            Learning.given(Map.of()),
            Mean.CONSTANT,
            List.of("road"),
            List.of(),
            Response.LOG_NORMAL,
            Tuning.DEFAULT);
    FittedModel model =
        FittedModel.fit(segments.filter(observed), domain, settings, reading, job)
            .noting("input", DATA)
            .noting("units", "km/h");
    ModelFormat.write(model, new Path(folder, "model"), job.hadoop());

    Outputs outputs = Outputs.DEFAULT;
    new Results(
            model.predict(segments, reading).table(),
            outputs.names(),
            model,
            reading,
            Optional.empty())
        .write(claim(folder, "map.png", job), job);
    return model.evaluate(segments.filter(observed.equalTo(false)), reading, job);
  }

  /** Every segment, with its kind of road and a speed. */
  private static Dataset<Row> speeds(SyntheticCity city, Domain domain, Job job) {
    Graph graph = city.graph();
    List<Row> kinds =
        IntStream.range(0, graph.segmentCount())
            .mapToObj(
                s ->
                    RowFactory.create(
                        graph.nodes().number(graph.source(s)),
                        graph.nodes().number(graph.target(s)),
                        city.isArterial(s) ? "arterial" : "street"))
            .toList();
    Dataset<Row> roads =
        job.spark()
            .createDataFrame(kinds, StructType.fromDDL("source long, target long, road string"));
    Settings full = Settings.of(Resolution.FULL, Truncation.DEFAULT, Map.of());
    Column freeFlow = when(col("road").equalTo("arterial"), 45).otherwise(28);
    return Simulation.of(
            job.spark(), domain, full, FIELD, FIELD.noise(), Simulation.Placement.ALL, 1, job)
        .join(roads, new String[] {"source", "target"})
        .withColumn(VALUE, round(freeFlow.multiply(exp(col("value"))), 1))
        .drop("truth", "value");
  }

  private static Output claim(Path folder, String name, Job job) {
    return Output.claim(new Path(folder, name).toString(), false, List.of(), job.hadoop());
  }
}
