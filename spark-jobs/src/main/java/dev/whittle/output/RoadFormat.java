package dev.whittle.output;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.first;
import static org.apache.spark.sql.functions.when;

import dev.whittle.BadInputException;
import dev.whittle.Progress;
import dev.whittle.domain.SiteColumns;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.io.Output;
import dev.whittle.io.table.GeoJson;
import dev.whittle.io.table.Tables;
import dev.whittle.model.FittedModel;
import dev.whittle.model.Pace;
import dev.whittle.model.Readout;
import dev.whittle.model.ResultColumn;
import dev.whittle.model.Units;
import dev.whittle.option.Option;
import dev.whittle.option.OptionType;
import dev.whittle.option.Options;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** The formats for a whole network that an extension does not tell. */
public enum RoadFormat {
  /**
   * OSRM's segment speeds: for each pair of adjacent OpenStreetMap nodes, in each direction, whole
   * km/h.
   */
  OSRM(".csv"),
  /** GeoJSON with a line for each segment, also from a model on nodes. */
  LINES(GeoJson.EXTENSION);

  public static final Option<RoadFormat> OPTION =
      Option.of("format", "FORMAT", OptionType.choice(RoadFormat.class))
          .otherwise("as the extension of --output says")
          .help(
              "With --all on a graph: a router's speed file, or GeoJSON lines from a model on"
                  + " nodes.");

  private final String extension;

  RoadFormat(String extension) {
    this.extension = extension;
  }

  public String extension() {
    return extension;
  }

  /** What it writes of a model, given what was asked for. */
  public Readout readout(FittedModel model, Readout asked, Options options, Progress progress) {
    if (model.domain().network().isEmpty()) {
      throw new BadInputException(
          "--format %s needs a model on a graph. Leave it out.", OptionType.key(this));
    }
    return this == OSRM ? new Pace(Units.kilometresPerHour(model, options, progress)) : asked;
  }

  /** Writes the results of its {@link #readout} at every site. */
  public void write(Results results, Output output, Progress progress) {
    SiteColumns sites = results.model().domain().siteColumns().orElseThrow();
    if (this == OSRM) {
      OsrmFile.write(results, sites.network(), output, progress);
    } else if (sites.placed().onNodes()) {
      writeLines(results, sites.network().roads(), output);
    } else {
      results.write(output, progress);
    }
  }

  /**
   * Each number of a segment is the average of those at its ends. For an sd that is an upper bound.
   */
  private static void writeLines(Results results, Graph roads, Output output) {
    SparkSession spark = results.rows().spark();
    SiteColumns segments = new SiteColumns(() -> spark, new Network(roads, Network.Kind.SEGMENTS));
    Column segment = col("whittle_segment");
    List<String> times = results.times().map(any -> List.of(TimeAxis.COLUMN)).orElse(List.of());
    List<String> numbers =
        ResultColumn.names(
            results.columns().stream()
                .filter(column -> column.quantity() != ResultColumn.Quantity.CLASS)
                .toList());
    Dataset<Row> ends =
        spark
            .range(roads.segmentCount())
            .toDF("whittle_segment")
            .withColumn(
                "whittle_node",
                explode(
                    array(
                        segments.map(segment, DataTypes.IntegerType, Network::source),
                        segments.map(segment, DataTypes.IntegerType, Network::target))));
    Column[] keys =
        Stream.concat(Stream.of(segment), times.stream().map(Tables::column))
            .toArray(Column[]::new);
    Dataset<Row> averages =
        results
            .table()
            .withColumn("whittle_node", results.rows().site().cast(DataTypes.IntegerType))
            .join(ends, "whittle_node")
            .groupBy(keys)
            .agg(
                first(segment).as(SiteColumns.INDEX),
                numbers.stream()
                    .map(name -> when(count(name).equalTo(2), avg(name)).as(name))
                    .toArray(Column[]::new))
            .orderBy(keys);
    Dataset<Row> table = segments.withAttributes(segments.identify(averages), segment);
    GeoJson.write(
        table
            .withColumn(
                "whittle_geometry", segments.map(segment, DataTypes.StringType, GeoJson::ofSite))
            .drop("whittle_segment"),
        "whittle_geometry",
        output);
  }
}
