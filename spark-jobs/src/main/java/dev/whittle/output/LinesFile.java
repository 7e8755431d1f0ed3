package dev.whittle.output;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.first;
import static org.apache.spark.sql.functions.when;

import dev.whittle.domain.SiteColumns;
import dev.whittle.graph.Graph;
import dev.whittle.graph.road.Network;
import dev.whittle.io.stored.Output;
import dev.whittle.io.table.GeoJson;
import dev.whittle.io.table.Tables;
import dev.whittle.model.ResultColumn;
import dev.whittle.table.TimeAxis;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** GeoJSON with a line for each segment, from results at nodes. */
final class LinesFile {
  private LinesFile() {}

  /**
   * Each number of a segment is the average of those at its ends. For an sd that is an upper bound.
   */
  static void write(Results results, Graph roads, Output output) {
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
