package dev.whittle.distributed;

import dev.whittle.io.table.Tables;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Columns straight from a file reader's batches, without Spark's conversion to rows. That
 * conversion costs about as much as the sphere's whole sketch.
 *
 * @param ordinals where each wanted column is in a batch
 */
record ColumnarScan(JavaRDD<ColumnarBatch> batches, int[] ordinals) {
  /** The scan, if all that Spark would do for these columns is to read them. */
  static Optional<ColumnarScan> of(Dataset<Row> table, List<String> columns) {
    Column[] distinct = columns.stream().distinct().map(Tables::column).toArray(Column[]::new);
    SparkPlan plan = table.select(distinct).queryExecution().executedPlan();
    if (plan instanceof WholeStageCodegenExec stage) {
      plan = stage.child();
    }
    if (plan instanceof ProjectExec reorder
        && reorder.outputSet().subsetOf(reorder.child().outputSet())) {
      plan = reorder.child();
    }
    if (!(plan instanceof ColumnarToRowExec conversion)) {
      return Optional.empty();
    }
    int[] ordinals = columns.stream().mapToInt(conversion.schema()::fieldIndex).toArray();
    return Optional.of(
        new ColumnarScan(conversion.child().executeColumnar().toJavaRDD(), ordinals));
  }
}
