package dev.whittle.model;

import dev.whittle.catalog.LikelihoodOptions;
import dev.whittle.catalog.PredictionOptions;
import dev.whittle.design.BoundTable;
import dev.whittle.design.Design;
import dev.whittle.domain.Domain;
import dev.whittle.option.Options;
import dev.whittle.registry.Domains;
import dev.whittle.table.ColumnReader;
import dev.whittle.table.Labels;
import dev.whittle.table.PointColumns;
import dev.whittle.table.ReadOptions;
import dev.whittle.table.Response;
import dev.whittle.table.Role;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The columns that a model will add, told from the options and a schema before any row is read. */
public final class ExpectedColumns {
  private ExpectedColumns() {}

  /**
   * What a prediction adds. The probabilities of classes are among them only if the classes are
   * named, or Boolean.
   */
  public static List<ResultColumn> of(SparkSession spark, StructType schema, Options options) {
    ReadOptions reading = ReadOptions.of(options);
    Response response = Response.of(options);
    ColumnReader reader = new ColumnReader(schema, reading, Map.of());
    Labels labels =
        response.family().isClassifier()
            ? Labels.expected(
                reader.require(Role.VALUE).dataType(),
                response.family(),
                options.get(LikelihoodOptions.CLASSES))
            : Labels.NONE;
    Domain domain = Domains.withoutFiles(options).orElse(null);
    if (domain == null) {
      return Forecasts.named(options).columns(response.family(), labels);
    }
    Map<Role, String> columns = new HashMap<>(reading.columns());
    if (options.get(PredictionOptions.GRADIENT)) {
      columns.putAll(PointColumns.columns(reader, domain.space().coordinates()));
    }
    Dataset<Row> empty = spark.createDataFrame(List.<Row>of(), schema);
    return Forecasts.of(options)
        .columnsAt(
            new BoundTable(empty, domain, Design.outline(columns, response, labels), reading));
  }
}
