package dev.whittle.cli;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.exp;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.whittle.catalog.BasisOptions;
import dev.whittle.catalog.KernelOptions;
import dev.whittle.catalog.Length;
import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.ObservationOptions;
import dev.whittle.catalog.Resolution;
import dev.whittle.catalog.SpaceOptions;
import dev.whittle.catalog.Transform;
import dev.whittle.catalog.TrendOptions;
import dev.whittle.domain.Domain;
import dev.whittle.domain.graph.GraphSource;
import dev.whittle.graph.Graph;
import dev.whittle.graph.SyntheticCity;
import dev.whittle.inference.Scores;
import dev.whittle.io.table.TableWriter;
import dev.whittle.job.Simulation;
import dev.whittle.model.Comparison;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Provenance;
import dev.whittle.option.Options;
import dev.whittle.table.ReadOptions;
import java.io.IOException;
import java.util.List;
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

  private static final Options FULL = Options.NONE.with(BasisOptions.RESOLUTION, Resolution.FULL);

  /** The logarithm of the congestion. */
  private static final Options FIELD =
      FULL.with(KernelOptions.NU, 2.0)
          .with(KernelOptions.LENGTHSCALE, new Length(9, Length.Unit.PLAIN))
          .with(KernelOptions.VARIANCE, 0.1)
          .with(KernelOptions.NOISE, 0.005);

  private RoadsDemo() {}

  /** Writes the data, the model and the map into a folder, and scores the other segments. */
  static Scores demonstrate(Path folder, Job job) throws IOException {
    job.info("A synthetic city with synthetic speeds: nothing here was measured.");
    SyntheticCity city = SyntheticCity.generate(1);
    Domain domain =
        GraphSource.on(
            city.graph(),
            Options.NONE.with(SpaceOptions.ON, SpaceOptions.Support.SEGMENTS),
            job::spark);
    Dataset<Row> segments = speeds(city, domain, job).localCheckpoint();
    Column observed = pmod(xxhash64(col("source"), col("target")), lit(5)).equalTo(0);
    TableWriter.write(segments.filter(observed), DemoFiles.claim(folder, DATA, job));

    Options options =
        FULL.with(ObservationOptions.VALUE, VALUE)
            .with(TrendOptions.COVARIATES, List.of("road"))
            .with(LikelihoodOptions.TRANSFORM, Transform.LOG);
    FittedModel fitted = FittedModel.fit(segments.filter(observed), domain, options, job);
    FittedModel model = fitted.with(fitted.provenance().with(Provenance.Source.of(DATA, "km/h")));
    DemoFiles.write(model, segments, Optional.empty(), folder, job);
    return Comparison.evaluate(
        model, model.bind(segments.filter(observed.equalTo(false)), ReadOptions.DEFAULT), job);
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

    Column freeFlow = when(col("road").equalTo("arterial"), 45).otherwise(28);
    return Simulation.of(job.spark(), domain, FIELD, Simulation.Placement.ALL, 1, job)
        .join(roads, new String[] {"source", "target"})
        .withColumn(VALUE, round(freeFlow.multiply(exp(col("value"))), 1))
        .drop("truth", "value");
  }
}
