package dev.whittle.io.table;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.udf;

import dev.whittle.BadInputException;
import dev.whittle.graph.road.Network;
import dev.whittle.io.stored.Output;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Writes a table as an RFC 7946 feature collection, with each row's columns as properties. */
public final class GeoJson {
  /** The extension that picks this format. */
  public static final String EXTENSION = ".geojson";

  private GeoJson() {}

  /** Writes a point for each row, at its columns lon and lat. */
  static void write(Dataset<Row> table, Output output) {
    if (!List.of(table.columns()).containsAll(List.of("lon", "lat"))) {
      throw new BadInputException(
          "GeoJSON needs lon and lat, but the result has only %s. Write .csv or .parquet.",
          String.join(", ", table.columns()));
    }
    write(table, points(table.col("lon"), table.col("lat")), output);
  }

  /** Writes each row with a geometry, which is JSON text, or null for a row that has no place. */
  public static void write(Dataset<Row> table, Column geometry, Output output) {
    write(table, table.schema().fields(), geometry, output);
  }

  /** The same, where one of the table's columns is the geometry. */
  public static void write(Dataset<Row> table, String geometry, Output output) {
    write(table, table.drop(geometry).schema().fields(), Tables.column(geometry), output);
  }

  private static void write(
      Dataset<Row> table, StructField[] fields, Column geometry, Output output) {
    Column properties =
        struct(Arrays.stream(fields).map(TableWriter::withIsoTimes).toArray(Column[]::new));
    // Every feature brings the comma before it, and the first one's is dropped.
    Dataset<Row> lines =
        table.select(
            concat(
                lit(",{\"type\":\"Feature\",\"geometry\":"),
                coalesce(geometry, lit("null")),
                lit(",\"properties\":"),
                to_json(properties, Map.of("ignoreNullFields", "false")),
                lit("}")));
    output.withScratch(
        parts -> {
          lines.write().option("compression", "none").text(parts.toString());
          output.writeFile(
              out -> {
                out.write(
                    "{\"type\":\"FeatureCollection\",\"features\":[\n"
                        .getBytes(StandardCharsets.UTF_8));
                TableWriter.join(parts, 1, out, output.hadoop());
                out.write("]}\n".getBytes(StandardCharsets.UTF_8));
              });
        });
  }

  /** The geometries of points. */
  public static Column points(Column longitude, Column latitude) {
    UDF2<@Nullable Double, @Nullable Double, @Nullable String> point =
        (lon, lat) -> lon == null || lat == null ? null : point(lon, lat);
    return udf(point, DataTypes.StringType).apply(longitude, latitude);
  }

  /** The geometry of a network's site, or null if it has no place. */
  public static @Nullable String ofSite(Network network, int site) {
    return network.onNodes()
        ? point(network.roads().lon(site), network.roads().lat(site))
        : lines(network.shapes(site));
  }

  private static @Nullable String point(double lon, double lat) {
    return Double.isFinite(lon) && Math.abs(lat) <= 90
        ? geometry("Point", position(lon, lat))
        : null;
  }

  /** The geometry of some polylines, or null for none. */
  public static @Nullable String lines(List<double[]> shapes) {
    List<String> lines = shapes.stream().map(GeoJson::line).toList();
    return switch (lines.size()) {
      case 0 -> null;
      case 1 -> geometry("LineString", lines.get(0));
      default -> geometry("MultiLineString", "[" + String.join(",", lines) + "]");
    };
  }

  private static String line(double[] shape) {
    return IntStream.range(0, shape.length / 2)
        .mapToObj(i -> position(shape[2 * i], shape[2 * i + 1]))
        .collect(Collectors.joining(",", "[", "]"));
  }

  private static String position(double lon, double lat) {
    return "[" + Math.IEEEremainder(lon, 360) + "," + lat + "]";
  }

  private static String geometry(String type, String coordinates) {
    return "{\"type\":\"" + type + "\",\"coordinates\":" + coordinates + "}";
  }
}
