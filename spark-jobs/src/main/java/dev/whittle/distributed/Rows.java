package dev.whittle.distributed;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;

/** A table, and the numbers that a job reads from each of its rows. */
public record Rows(Dataset<Row> table, List<Column> numbers, Layout layout) {
  public SparkSession spark() {
    return table.sparkSession();
  }

  /** The numbers alone, in Spark's own row format. */
  JavaRDD<InternalRow> internal() {
    return table.select(numbers.toArray(Column[]::new)).queryExecution().toRdd().toJavaRDD();
  }
}
