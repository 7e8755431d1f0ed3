package dev.whittle.distributed;

import dev.whittle.Progress;
import dev.whittle.inference.Draws;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;

/**
 * Rows at which a model is evaluated. Every row is kept: one that cannot be located gets null
 * results, and is counted.
 */
public final class Targets {
  private final Rows rows;
  private final LongAccumulator missing;
  private final LongAccumulator invalid;
  private final LongAccumulator doubtful;

  public Targets(Rows rows) {
    this.rows = rows;
    this.doubtful = rows.spark().sparkContext().longAccumulator();
    this.missing = rows.spark().sparkContext().longAccumulator();
    this.invalid = rows.spark().sparkContext().longAccumulator();
  }

  public SparkSession spark() {
    return rows.spark();
  }

  /** The table with each draw as a new column. */
  public Dataset<Row> append(List<String> names, Draws draws) {
    return append(Packing.doubles(names), draws::at);
  }

  /** The table with a function's results as new columns. The function is broadcast. */
  public Dataset<Row> append(Packing packing, BlockFunction function) {
    Broadcast<Parcel<BlockFunction>> shared = Parcel.broadcast(spark(), function);
    TargetBlocks blocks = blocks(packing);
    MapPartitionsFunction<Row, Row> mapper =
        partition -> blocks.map(partition, shared.value().open());
    return withNumbers().mapPartitions(mapper, Encoders.row(schema(packing)));
  }

  /**
   * The same for a function that must be given one region's rows at a time. That shuffles the rows
   * there and back.
   */
  public Dataset<Row> append(Packing packing, BlockFunction function, Regions regions) {
    return spark()
        .createDataFrame(
            Routing.map(
                withNumbers().javaRDD(),
                blocks(packing),
                Parcel.broadcast(spark(), function),
                Parcel.broadcast(spark(), regions),
                regions.count()),
            schema(packing));
  }

  /** How many rows the packing has doubted so far. */
  public long doubtful() {
    return doubtful.value();
  }

  /** Says how many rows got no result. The counts are known once the new table has been used. */
  public void report(String action, Progress progress) {
    Tally.reportSkipped(missing.value(), invalid.value(), action, progress);
  }

  TargetBlocks blocks(Packing packing) {
    return new TargetBlocks(rows.layout(), packing, missing, invalid, doubtful);
  }

  /** The table's own columns, and then the numbers that locate each row. */
  Dataset<Row> withNumbers() {
    List<Column> columns = new ArrayList<>(List.of(rows.table().col("*")));
    for (Column number : rows.numbers()) {
      columns.add(number.as("whittle_number_" + columns.size()));
    }
    return rows.table().select(columns.toArray(Column[]::new));
  }

  StructType schema(Packing packing) {
    StructType schema = rows.table().schema();
    for (StructField field : packing.fields()) {
      schema = schema.add(field.name(), field.dataType(), true, field.metadata());
    }
    return schema;
  }
}
