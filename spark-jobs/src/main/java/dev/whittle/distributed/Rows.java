package dev.whittle.distributed;

import dev.whittle.space.Observations;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A table, and the numbers that a job reads from each of its rows. */
public record Rows(Dataset<Row> table, List<Input> inputs, Layout layout) {
  /** Feeds one partition's usable rows to a sink, and counts the others. */
  @FunctionalInterface
  public interface Partition {
    Tally read(Consumer<Observations> sink);
  }

  /** Work on one partition. */
  @FunctionalInterface
  public interface Task<R> extends Serializable {
    Iterator<R> run(Partition partition);
  }

  public SparkSession spark() {
    return table.sparkSession();
  }

  List<Column> numbers() {
    return inputs.stream().map(Input::values).toList();
  }

  /** Runs a task on the observations of each partition. */
  public <R> JavaRDD<R> mapPartitions(Task<R> task) {
    Layout shape = layout;
    Optional<ColumnarScan> scan =
        inputs.stream().allMatch(Input::stored)
            ? ColumnarScan.of(table, inputs.stream().map(input -> input.range().column()).toList())
            : Optional.empty();
    if (scan.isPresent()) {
      int[] ordinals = scan.get().ordinals();
      return scan.get()
          .batches()
          .mapPartitions(
              batches ->
                  task.run(sink -> new ObservationBlocks(shape, sink).read(batches, ordinals)));
    }
    return table
        .select(numbers().toArray(Column[]::new))
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(rows -> task.run(sink -> new ObservationBlocks(shape, sink).read(rows)));
  }
}
